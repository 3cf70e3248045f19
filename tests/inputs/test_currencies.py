"""A saved link's figures depend on its currency's decimals, which an upgrade of Babel could change."""

from app.inputs.currencies import CURRENCY_CODES, get_currency

# As released, from Babel 2.19. If an upgrade disagrees, keep these in the app rather than edit them here.
CODES_BY_DECIMALS = {
    0: """
        ADP AFN ALL BIF BYR CLP COP DJF ESP GNF HUF IDR IQD IRR ISK ITL JPY KMF KPW KRW LAK LBP LUF MGA MGF
        MMK MRO PYG RWF SLL SOS STD SYP TMM TRL UGX UYI VND VUV XAF XOF XPF YER ZMK ZWD
    """,
    2: """
        AED AFA ALK AMD ANG AOA AOK AON AOR ARA ARL ARM ARP ARS ATS AUD AWG AZM AZN BAD BAM BAN BBD BDT BEC
        BEF BEL BGL BGM BGN BGO BMD BND BOB BOL BOP BOV BRB BRC BRE BRL BRN BRR BRZ BSD BTN BUK BWP BYB BYN
        BZD CAD CDF CHE CHF CHW CLE CNH CNY COU CRC CSD CSK CUC CUP CVE CYP CZK DDM DEM DKK DOP DZD ECS ECV
        EEK EGP ERN ESA ESB ETB EUR FIM FJD FKP FRF GBP GEK GEL GHC GHS GIP GMD GNS GQE GRD GTQ GWE GWP GYD
        HKD HNL HRD HRK HTG IEP ILP ILR ILS INR ISJ JMD KES KGS KHR KRH KRO KYD KZT LKR LRD LSL LTL LTT LUC
        LUL LVL LVR MAD MAF MCF MDC MDL MKD MKN MLF MNT MOP MRU MTL MTP MUR MVP MVR MWK MXN MXP MXV MYR MZE
        MZM MZN NAD NGN NIC NIO NLG NOK NPR NZD PAB PEI PEN PES PGK PHP PKR PLN PLZ PTE QAR RHD ROL RON RSD
        RUB RUR SAR SBD SCR SDD SDG SDP SEK SGD SHP SIT SKK SLE SRD SRG SSP STN SUR SVC SZL THB TJR TJS TMT
        TOP TPE TRY TTD TWD TZS UAH UAK UGS USD USN USS UYP UYU UZS VEB VED VEF VES VNN WST XAD XAG XAU XBA
        XBB XBC XBD XCD XCG XDR XEU XFO XFU XPD XPT XRE XSU XTS XUA XXX YDD YUD YUM YUN YUR ZAL ZAR ZMW ZRN
        ZRZ ZWG ZWL ZWR
    """,
    3: "BHD JOD KWD LYD OMR TND",
    4: "CLF UYW",
}
RELEASED = {code: places for places, codes in CODES_BY_DECIMALS.items() for code in codes.split()}


def test_no_currency_disappears():
    assert RELEASED.keys() - CURRENCY_CODES == set()


def test_no_currency_changes_its_decimals():
    assert {code: get_currency(code).places for code in RELEASED} == RELEASED


def test_a_new_currency_is_recorded_here():
    assert CURRENCY_CODES - RELEASED.keys() == set()
