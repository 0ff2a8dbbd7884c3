/** Runs in the page: takes up to `most` steps, and notes what is shown after each. */
export function walk(drawing, most = Infinity) {
  const one = (selector) => document.querySelector(selector);
  const states = [];
  while (one('#forward').ariaDisabled !== 'true' && states.length < most) {
    one('#forward').click();
    const top = one('.frame');
    states.push({
      step: Number(one('#step').value),
      rule: one('.rule').textContent,
      sentence: one('.sentence').textContent,
      frames: Number(top.children[0].textContent) || 0,
      temps: [...top.children[2].querySelectorAll('.entry')].map((entry) => entry.textContent),
      read: one('.binding.read .right')?.textContent,
      current: document.querySelectorAll('.box.current').length,
      drawn: drawing(),
    });
  }
  return states;
}
