// Asks the library, in workers that can be ended at any moment.

import { part } from '../../src/trace/stepper/dom.js';
import { unpacked } from '../../src/trace/stepper/run/record.js';
import { reworded } from './wording.js';

/** @import {Failure} from '../../src/trace/stepper/run/record.js' */

/** What one run may hold. Several run at once, and a tab that takes too much is closed. */
export const MAX_MEMORY = 512 * 2 ** 20;

/** A request that a newer one has replaced gets this long to end, before its worker is ended. */
const GRACE_MS = 60;

/** @type {Failure} */
export const STOPPED = {
  kind: 'interrupted',
  message: 'the run was stopped',
  help: null,
  span: null,
};

const module = await compiled().catch(() => null);
const workerScript = JSON.parse(part('#worker-data').textContent ?? '');
const workerUrl = URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));

/**
 * `null` is the reply to a request that is stopped, or replaced by a later one.
 * @template Answer
 * @typedef {(Answer & {failure?: undefined}) | {failure: Failure} | null} Reply
 */

/**
 * @typedef {object} Job
 * @property {object} request
 * @property {(reply: any) => void} settle
 * @property {(report: any) => void} [onProgress]
 */

/** A worker that is only ever wanted for the latest request. */
export class Channel {
  /** @type {Set<Channel>} Those that are at work. */
  static busy = new Set();
  static onChange = () => {};
  /** @type {Failure | undefined} Why nothing can run in this browser. */
  static #obstacle = module ? undefined : forbidden('WebAssembly');

  /** Whether the last request was stopped, and not replaced by another. */
  wasStopped = false;

  /** @type {Worker | undefined} */
  #worker;
  /** @type {Job | undefined} */
  #running;
  /** @type {Job | undefined} */
  #waiting;
  #timer = 0;

  static stopAll() {
    for (const channel of [...Channel.busy]) channel.stop();
  }

  /**
   * @template Answer
   * @param {object} request
   * @param {(report: Answer) => void} [onProgress]
   * @returns {Promise<Reply<Answer>>}
   */
  ask(request, onProgress) {
    return new Promise((settle) => {
      this.cancel();
      this.#waiting = { request: { maxMemory: MAX_MEMORY, ...request }, settle, onProgress };
      if (!this.#running) this.#startNext();
    });
  }

  /** Gives up what was asked, and keeps the worker if it is done soon. */
  cancel() {
    this.wasStopped = false;
    for (const job of [this.#running, this.#waiting]) job?.settle(null);
    this.#waiting = undefined;
    if (!this.#running) return;
    this.#running.onProgress = undefined;
    this.#timer ||= setTimeout(() => this.#endWorker(), GRACE_MS);
  }

  stop() {
    this.cancel();
    this.wasStopped = true;
    if (this.#running) this.#endWorker();
  }

  #endWorker() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#startNext();
  }

  #startNext() {
    clearTimeout(this.#timer);
    [this.#running, this.#waiting, this.#timer] = [this.#waiting, undefined, 0];
    if (this.#running && !Channel.#obstacle) this.#worker ??= this.#newWorker();
    if (this.#running && !this.#worker) {
      this.#running.settle({ failure: Channel.#obstacle });
      this.#running = undefined;
    }
    if (this.#running && this.#worker) {
      const request = JSON.stringify(this.#running.request, wellFormed);
      this.#worker.postMessage({ module, request });
      Channel.busy.add(this);
    } else {
      Channel.busy.delete(this);
    }
    Channel.onChange();
  }

  #newWorker() {
    const refuse = () => void (Channel.#obstacle = forbidden('workers'));
    /** @type {Worker} */
    let worker;
    try {
      worker = new Worker(workerUrl);
    } catch {
      return refuse();
    }
    // The worker catches its own errors, so this one means that it has not started.
    worker.addEventListener('error', () => {
      refuse();
      this.#running?.settle({ failure: Channel.#obstacle });
      this.#endWorker();
    });
    worker.addEventListener('message', ({ data: { kind, json } }) => {
      if (worker !== this.#worker) return;
      if (kind === 'progress') return this.#running?.onProgress?.(parsed(json));
      this.#running?.settle(parsed(json));
      this.#startNext();
    });
    return worker;
  }
}

async function compiled() {
  return WebAssembly.compile(await unpacked(part('#library-data').textContent ?? '').arrayBuffer());
}

/**
 * @param {string} need
 * @returns {Failure}
 */
function forbidden(need) {
  return {
    kind: 'browser',
    message: `nothing can run, since this browser or the site that shows the page forbids ${need}`,
    help: 'save the page, and open it from your disk in a browser of 2024 or later',
    span: null,
  };
}

/** @param {string} json */
function parsed(json) {
  const reply = JSON.parse(json);
  // A record is large, and only its outcome has a message.
  if (reply.changes)
    return { ...reply, outcome: JSON.parse(JSON.stringify(reply.outcome), reworded) };
  return JSON.parse(json, reworded);
}

/**
 * Half of a UTF-16 pair is no character, and JSON that holds one is refused.
 * @param {string} _
 * @param {unknown} value
 */
function wellFormed(_, value) {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\uFFFD') : value;
}
