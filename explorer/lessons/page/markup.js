// HTML that markup.py has made of a lesson's own text. What a student has typed never comes here.

import { h } from "../../ui/page/base/dom.js";

/** The HTML as nodes. */
export const markup = (html) => Object.assign(h("template"), { innerHTML: html }).content;
