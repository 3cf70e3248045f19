// An age box is another way to type a length of time: it fills in the named box that it stands beside.
const yearsIn = (text) => (/^\d{1,3}$/.test(text.trim()) ? Number(text) : undefined);

export function enableAges(form) {
  const boxes = () => [...form.querySelectorAll("[data-length]")];
  let kept = []; // the ages that stay as they are while the person's own age is edited

  function setLength(box, age) {
    const now = yearsIn(form.elements.age.value);
    if (now === undefined || age === undefined) return;
    const isTerm = box.dataset.length === "years";
    form.elements[box.dataset.length].value = isTerm ? age - now : `${age - now} years`;
    if (isTerm) form.elements.months.value = form.elements.days.value = "";
  }

  form.addEventListener("focusin", ({ target }) => {
    if (target.id !== "age") return;
    const now = yearsIn(target.value);
    const isWhole = (box) => form.elements[box.dataset.length].value.replace(/ years?$/, "") === `${box.value - now}`;
    kept = form.querySelector(".change") ? boxes().filter(isWhole).map((box) => [box, yearsIn(box.value)]) : [];
  });

  form.addEventListener("input", ({ target }) => {
    if (target.dataset.length) setLength(target, yearsIn(target.value));
    if (target.id === "age") for (const [box, age] of kept) setLength(box, age);
  });
}
