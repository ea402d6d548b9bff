// The controls that say what the program is: language, example, options, source, input and arguments.

import { byId, make } from "./dom.js";

/** @import {Catalogue, Language, Program} from "./api.js" */

const languagePicker = byId("language", HTMLSelectElement);
const examplePicker = byId("example", HTMLSelectElement);
const optionsBox = byId("options", HTMLElement);
const source = byId("source", HTMLTextAreaElement);
const input = byId("input", HTMLTextAreaElement);
const args = byId("arguments", HTMLTextAreaElement);

export class Form {
  /** @type {Catalogue} */
  #catalogue;

  /**
   * @param {Catalogue} catalogue
   * @param {() => void} onChange
   */
  constructor(catalogue, onChange) {
    this.#catalogue = catalogue;
    languagePicker.append(...catalogue.languages.map(({ name }) => new Option(name)));
    languagePicker.addEventListener("change", () => {
      // Work of the user's own is kept, to be read as the other language.
      const own = examplePicker.value === "" && source.value.trim() !== "";
      const lang = languagePicker.value;
      this.load(own ? { ...this.program(), lang, options: {}, args: [] } : this.firstExample(lang));
      onChange();
    });
    examplePicker.addEventListener("change", () => {
      const example = catalogue.examples.find(({ name }) => name === examplePicker.value);
      if (example) this.load(example.program);
      onChange();
    });
    source.addEventListener("input", () => (examplePicker.value = ""));
    for (const control of [source, input, args, optionsBox]) control.addEventListener("input", onChange);
  }

  /**
   * @param {string} lang
   * @returns {Program}
   */
  firstExample(lang) {
    const example = this.#catalogue.examples.find(({ program }) => program.lang === lang);
    return example?.program ?? { lang, options: {}, source: "", input: "", args: [] };
  }

  /**
   * @param {string} name
   * @returns {Language}
   */
  language(name = languagePicker.value) {
    const language = this.#catalogue.languages.find((each) => each.name === name);
    if (!language) throw new Error(`This esorun has no language called ${name}.`);
    return language;
  }

  /** @returns {Program} */
  program() {
    const filled = [...optionsBox.querySelectorAll("input")].filter(({ value }) => value.trim() !== "");
    const hasArguments = this.language().takesArguments && args.value !== "";
    return {
      lang: languagePicker.value,
      options: Object.fromEntries(filled.map(({ name, value }) => [name, value])),
      source: source.value,
      input: input.value,
      args: hasArguments ? args.value.replace(/\n$/, "").split("\n") : [],
    };
  }

  /** @param {Program} program */
  load(program) {
    const language = this.language(program.lang);
    languagePicker.value = language.name;
    languagePicker.title = language.summary;
    source.value = program.source;
    source.setSelectionRange(0, 0);
    input.value = program.input;
    args.value = program.args.map((argument) => `${argument}\n`).join("");
    byId("arguments-box", HTMLElement).hidden = !language.takesArguments;

    const examples = this.#catalogue.examples.filter((example) => example.program.lang === language.name);
    const choices = examples.map(({ name, summary }) => Object.assign(new Option(name.replace(/.*\//, ""), name), { title: summary }));
    examplePicker.replaceChildren(new Option("(your own)", ""), ...choices);
    examplePicker.value = examples.find((example) => example.program.source === program.source)?.name ?? "";

    optionsBox.replaceChildren(...language.options.map(({ name, help, default: usual, suggestions }) => {
      const field = Object.assign(make("input", ""), { name, placeholder: usual, value: program.options[name] ?? "" });
      const list = Object.assign(make("datalist", "", ...suggestions.map((value) => new Option(value))), { id: `${name}-values` });
      field.setAttribute("list", list.id);
      return Object.assign(make("label", "", `${name} `, field, list), { title: `${help} (default: ${usual})` });
    }));
  }
}
