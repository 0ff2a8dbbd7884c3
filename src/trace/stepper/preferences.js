// What the browser remembers of how the pages look. A browser that keeps nothing only forgets it.

const PREFERENCE_PREFIX = 'tristack.preference.v1.';

/** @param {string} name */
export function preference(name) {
  try {
    return localStorage.getItem(PREFERENCE_PREFIX + name);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function prefer(name, value) {
  try {
    localStorage.setItem(PREFERENCE_PREFIX + name, value);
  } catch {
    // It then lasts until the page is closed.
  }
}

/** Follows the system's theme, until one is chosen. */
export function applyTheme() {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const apply = () => {
    const theme = preference('theme') ?? (system.matches ? 'dark' : 'light');
    document.documentElement.dataset.theme = theme;
  };
  system.addEventListener('change', apply);
  apply();
}

export function switchTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark';
  prefer('theme', dataset.theme);
}
