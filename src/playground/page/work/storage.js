// JSON records that outlast the page. docs/playground.md gives their format.
//
// What the browser's storage refuses, because it is blocked or full, goes into the tab's entry in
// the history instead. That lasts through a reload, but not beyond the tab.

/** A new format takes a new prefix, so that it can read the old records and no release harms another's. */
const PREFIX = "esorun.v1.";

/** @type {Map<string, string>} */
const refused = new Map(Object.entries(readFromTab("refused") ?? {}));

/**
 * @param {string} key
 * @returns {any} Null if there is no such record, or it is not JSON.
 */
export function read(key) {
  return attempt(() => JSON.parse(refused.get(key) ?? localStorage.getItem(PREFIX + key) ?? "null"));
}

/**
 * @param {string} key
 * @param {object} record
 */
export function write(key, record) {
  const json = JSON.stringify(record);
  try {
    localStorage.setItem(PREFIX + key, json);
    if (!refused.delete(key)) return;
  } catch {
    refused.set(key, json);
  }
  writeToTab("refused", Object.fromEntries(refused));
}

/** @param {string} key */
export function remove(key) {
  attempt(() => localStorage.removeItem(PREFIX + key));
  if (refused.delete(key)) writeToTab("refused", Object.fromEntries(refused));
}

/**
 * @param {string} start
 * @returns {string[]} The keys that begin with `start`, sorted.
 */
export function keysStarting(start) {
  const stored = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PREFIX));
  const keys = new Set([...stored.map((key) => key.slice(PREFIX.length)), ...refused.keys()]);
  return [...keys].filter((key) => key.startsWith(start)).sort();
}

/**
 * @param {string} start
 * @returns {boolean} Whether closing the tab would lose a record whose key begins with `start`.
 */
export function isAtRisk(start) {
  return [...refused.keys()].some((key) => key.startsWith(start));
}

/** @param {() => void} listener Called when another tab changes a record. */
export function onChangeElsewhere(listener) {
  addEventListener("storage", ({ key }) => key?.startsWith(PREFIX) && listener());
}

/**
 * @param {string} name
 * @returns {any} What this tab noted under the name, before a reload or since.
 */
export function readFromTab(name) {
  return history.state?.[PREFIX + name];
}

/**
 * @param {string} name
 * @param {unknown} value
 */
export function writeToTab(name, value) {
  attempt(() => history.replaceState({ ...history.state, [PREFIX + name]: value }, ""));
}

/**
 * @template T
 * @param {() => T} action
 * @returns {T | null} Null if the action threw.
 */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
