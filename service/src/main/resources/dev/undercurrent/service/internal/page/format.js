'use strict';

/** Numbers, times and ages in the reader's locale. */
class Format {
  /** The live page uses the reader's time zone. A report uses UTC, so that all its readers see the same dates. */
  static zone = undefined;
  static numbers = new Map();
  static AGES = [['year', 31_556_952], ['day', 86_400], ['hour', 3600], ['minute', 60], ['second', 1]];

  static number(value, digits = 4) {
    if (value == null) return '–';
    const notation = value !== 0 && (Math.abs(value) < 1e-6 || Math.abs(value) >= 1e15) ? 'scientific' : 'standard';
    const key = notation + digits;
    if (!Format.numbers.has(key)) Format.numbers.set(key, new Intl.NumberFormat(undefined, {notation, maximumSignificantDigits: digits}));
    return Format.numbers.get(key).format(value + 0);
  }

  /** Enough digits to show a hundredth of the interval, however large the mean. */
  static digits({mean, lower, upper}) {
    return Math.min(15, Math.max(3, Math.ceil(2 + Math.log10(Math.abs(mean) / (upper - lower)) || 0)));
  }

  static time(millis, parts = {dateStyle: 'medium', timeStyle: 'medium'}) {
    return Number.isFinite(millis) ? new Date(millis).toLocaleString(undefined, {...parts, timeZone: Format.zone}) : '';
  }

  /** The labels of an axis whose marks are `spacing` seconds apart. The date goes under the first mark of each day. */
  static timeAxis(marks, spacing) {
    const day = 86_400;
    const date = {year: 'numeric', month: 'short', day: 'numeric'};
    const [own, above] = spacing >= 360 * day ? [{year: 'numeric'}]
      : spacing >= 28 * day ? [{month: 'short'}, {year: 'numeric'}]
        : spacing >= day ? [{month: 'short', day: 'numeric'}, {year: 'numeric'}]
          : [{hour: 'numeric', minute: '2-digit', second: spacing < 60 ? '2-digit' : undefined, fractionalSecondDigits: spacing < 1 ? 3 : undefined}, date];
    const wider = marks.map(mark => above ? Format.time(1000 * mark, above) : '');
    return marks.map((mark, i) => Format.time(1000 * mark, own) + (wider[i] === wider[i - 1] ? '' : `\n${wider[i]}`));
  }

  static age(millis, now) {
    const seconds = (millis - now) / 1000;
    const [unit, length] = Format.AGES.find(([, each]) => Math.abs(seconds) >= 2 * each) ?? Format.AGES.at(-1);
    return Number.isFinite(seconds) ? new Intl.RelativeTimeFormat(undefined, {numeric: 'auto', style: 'short'}).format(Math.trunc(seconds / length) || 0, unit) : '';
  }

  static duration(millis) {
    const [unit, length] = Format.AGES.find(([, each]) => millis >= 2000 * each) ?? Format.AGES.at(-1);
    return (millis / 1000 / length).toLocaleString(undefined, {style: 'unit', unit, maximumSignificantDigits: 2});
  }
}

/** Adds an element. Everything that a user wrote reaches the page through its textContent alone. */
function add(parent, tag, text, className) {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text ?? '';
  if (className) child.className = className;
  return child;
}

const byId = id => document.getElementById(id);

function showFacts(list, facts) {
  list.replaceChildren();
  for (const [label, value] of facts.filter(fact => fact[1])) {
    const pair = add(list, 'div');
    add(pair, 'dt', label);
    add(pair, 'dd', value);
  }
}

const linkTo = series => `#${new URLSearchParams({series})}`;
