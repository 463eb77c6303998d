'use strict';

/** Adds an element. Everything that a user wrote reaches the page through its textContent alone. */
function add(parent, tag, text, className) {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text ?? '';
  if (className) child.className = className;
  return child;
}

const byId = id => document.getElementById(id);

/** Leaves a text that has not changed alone, so that a selection in it survives. */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows a sentence, or hides its place if there is none. */
function say(id, sentence) {
  setText(byId(id), sentence || '');
  byId(id).hidden = !sentence;
}

function showFacts(list, facts) {
  const shown = facts.filter(fact => fact[1]);
  while (list.children.length > shown.length) list.lastChild.remove();
  shown.forEach(([label, value], i) => {
    const pair = list.children[i] ?? add(list, 'div');
    setText(pair.children[0] ?? add(pair, 'dt'), label);
    setText(pair.children[1] ?? add(pair, 'dd'), value);
  });
}

/** A colour of the style sheet, or one that is given outright. */
function colour(name) {
  return name.startsWith('--') ? getComputedStyle(document.documentElement).getPropertyValue(name).trim() : name;
}

/** A canvas keeps the colours that it was drawn with, so charts listen for a switch between light and dark. */
function onColourChange(listener) {
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', listener);
}

/** Whether the mouse or the keyboard's focus is in an element that matches, whose rows must then stay where they are. */
const inUse = (() => {
  let pointed = null;
  addEventListener('pointermove', event => (pointed = event.pointerType === 'mouse' ? event.target : null));
  addEventListener('hashchange', () => (pointed = null));
  document.documentElement.addEventListener('pointerleave', () => (pointed = null));
  return selector => [pointed, document.querySelector(':focus-visible')].some(element => element?.closest?.(selector));
})();
