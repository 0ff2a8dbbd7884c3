// `node all.js` runs every test, in the one browser that $TEST_BROWSER names: chromium or firefox.

import './stepper/controls.test.js';
import './stepper/diagram.test.js';
import './stepper/data.test.js';
import './stepper/agreement.test.js';
import './stepper/presentation.test.js';
import './stepper/calls.test.js';
import './stepper/quiz.test.js';
import './stepper/figures.test.js';
import './stepper/ocaml.test.js';
import './playground/ocaml.test.js';
import './playground/editing.test.js';
import './playground/keeping.test.js';
import './playground/hosts.test.js';
import './playground/truth.test.js';
import './playground/links.test.js';
import './playground/runs.test.js';
import './playground/corpus.test.js';
import './guards.test.js';
