// Keeps the thousands separators of an amount in place as it is edited.
// An amount typed in some other style is left alone, for the server to read.

// Where separators go: 1,234,567, or in Indian lakhs and crores, 12,34,567.
const THOUSANDS_GAPS = /\B(?=(\d{3})+$)/g;
const LAKHS_GAPS = /\B(?=(\d\d)*\d{3}$)/g;

/** Regroups the digits in the form's amount inputs whenever a digit is typed or something is deleted. */
export function enableDigitGrouping(form) {
  // Whether the input held only digits, or was grouped in the form's number format, before this edit.
  let canRegroup = false;

  form.addEventListener("beforeinput", ({ target: input }) => {
    canRegroup = isAmountInput(input) && isPlainOrGrouped(input.value);
  });

  form.addEventListener("input", ({ target: input, inputType, data }) => {
    if (!canRegroup) return;
    const format = getNumberFormat();
    const isDigitOrDecimal = inputType === "insertText" && (/^\d+$/.test(data) || data === format.decimal);
    const isDeletion = inputType?.startsWith("delete");
    if (!isDigitOrDecimal && !isDeletion) return;

    const grouped = groupDigits(input.value, format);
    if (grouped === undefined || grouped === input.value) return;
    let caret = findCaret(input, grouped, format.group);
    // Otherwise the Delete key, pressed just before a separator, would never get past it.
    if (inputType === "deleteContentForward" && grouped[caret] === format.group) caret++;
    input.value = grouped;
    input.setSelectionRange(caret, caret);
  });
}

/** Returns the form's `group` and `decimal` marks, and `lakhs` if it groups digits the Indian way. */
function getNumberFormat() {
  return document.getElementById("written").dataset;
}

/** Returns whether `input` holds money. In a row that changes the rate, the amount is a percentage. */
function isAmountInput(input) {
  return input.matches(".amount input") && !input.closest(".change")?.querySelector("[value=rate]:checked");
}

/** Returns whether `text` is only digits, or is already grouped as this module would group it. */
function isPlainOrGrouped(text) {
  return /^\d*$/.test(text) || groupDigits(text, getNumberFormat()) === text;
}

/** Returns `text` with its separators in the right places, or undefined if it is not a plain number. */
function groupDigits(text, { group, decimal, lakhs }) {
  const [whole, ...fractions] = text.replaceAll(group, "").split(decimal);
  const isNumber = fractions.length <= 1 && /^-?\d*$/.test(whole) && /^\d*$/.test(fractions[0] ?? "");
  if (!isNumber) return undefined;
  // After a leading zero there are no separators, because the server would read 05,000 as five.
  if (/^-?0/.test(whole)) return [whole, ...fractions].join(decimal);
  const gaps = lakhs === undefined ? THOUSANDS_GAPS : LAKHS_GAPS;
  return [whole.replace(gaps, group), ...fractions].join(decimal);
}

/** Returns the position in `grouped` that follows the same digit as the input's caret does now. */
function findCaret(input, grouped, separator) {
  let remaining = input.value.slice(0, input.selectionStart).replaceAll(separator, "").length;
  let caret = 0;
  while (remaining > 0) {
    if (grouped[caret] !== separator) remaining--;
    caret++;
  }
  return caret;
}
