"""Examples that load with one tap."""

SCENARIOS = {
    "Retirement": "pv=25000&pmt=600&rate=6.5&years=30&inflation=2.5&growth=2",
    "College fund": "solve=pmt&fv=120000&pv=5000&rate=5&years=18",
    "House deposit": "solve=time&fv=60000&pv=8000&pmt=900&rate=4",
    "Lump sum": "pv=10000&rate=7&years=10&compounding=annually",
    "Worth today": "solve=pv&fv=50000&rate=5&years=10&compounding=annually",
    "How long savings last": "solve=time&fv=0&pv=500000&pmt=-4000&rate=5",
    "Loan": "solve=pmt&fv=0&pv=-200000&rate=6&years=30",
    "Textbook problem": "mode=periods&pv=1000&pmt=100&rate=0.5&periods=60",
}
