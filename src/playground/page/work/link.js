// Links that hold a program and a step: `#v1.` and then base64url of UTF-8 JSON.
// People keep these, so a change of form needs a new version, and the old ones must still open.

/** @import {Program} from "../api.js" */

const PREFIX = "#v1.";

/**
 * @param {Program} program
 * @param {number} step
 * @returns {string} The URL's fragment.
 */
export function encode(program, step) {
  const bytes = new TextEncoder().encode(JSON.stringify({ ...program, step }));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} fragment
 * @returns {{program: Program, step: number}}
 */
export function decode(fragment) {
  if (!fragment.startsWith(PREFIX)) {
    throw new Error("This link is damaged, or from a newer esorun.");
  }
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const { lang, options, source, input, args, step } = JSON.parse(new TextDecoder().decode(bytes));
    const texts = [lang, source, input, ...args, ...Object.values(options)];
    if (texts.some((text) => typeof text !== "string") || !Array.isArray(args) || !Number.isSafeInteger(step) || step < 0) {
      throw new TypeError("a field has the wrong type");
    }
    return { program: { lang, options, source, input, args }, step };
  } catch (cause) {
    throw new Error("This link is damaged or cut short.", { cause });
  }
}
