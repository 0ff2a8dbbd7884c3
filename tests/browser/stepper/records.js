/** The activation records as they are drawn, the top one first, each with the text of its rows. */
export function records(tab) {
  return tab.page.$$eval('.activation', (cards) =>
    cards.map((card) => {
      const record = { title: card.querySelector('.title .left').textContent };
      for (const value of card.querySelectorAll('.value')) {
        const role = value.parentElement.classList[1];
        record[role] = [record[role] ?? [], value.textContent].flat().join(', ');
      }
      return record;
    }),
  );
}
