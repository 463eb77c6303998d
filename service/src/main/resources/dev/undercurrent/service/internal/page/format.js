'use strict';

/** Numbers, times and ages in the reader's locale. */
class Format {
  /** The live page uses the reader's time zone. A report uses UTC, so that all its readers see the same times. */
  static zone = undefined;
  /** The zone in which the input's dates were read. A date with no time of day is midnight there, and is shown as that date. */
  static dateZone = 'UTC';
  static formats = new Map();
  static AGES = [['year', 31_556_952], ['day', 86_400], ['hour', 3600], ['minute', 60], ['second', 1]];
  static DATE = {year: 'numeric', month: 'short', day: 'numeric'};

  /** Making a formatter takes far longer than using it, so each is kept. */
  static cached(Type, options, locale) {
    const key = Type.name + locale + JSON.stringify(options);
    if (!Format.formats.has(key)) Format.formats.set(key, new Type(locale, options));
    return Format.formats.get(key);
  }

  /** No digit before the decimal point is ever rounded away. */
  static number(value, digits = 4) {
    if (value == null) return '–';
    const size = Math.abs(value);
    const notation = value !== 0 && (size < 1e-6 || size >= 1e15) ? 'scientific' : 'standard';
    const whole = notation === 'standard' && size >= 1 ? Math.floor(Math.log10(size)) + 1 : 0;
    return Format.cached(Intl.NumberFormat, {notation, maximumSignificantDigits: Math.max(digits, whole)}).format(value + 0);
  }

  /** Enough digits to show a hundredth of the interval, however large the mean. */
  static digits({mean, lower, upper}) {
    return Math.min(15, Math.max(3, Math.ceil(2 + Math.log10(Math.abs(mean) / (upper - lower)) || 0)));
  }

  static count(count, noun, plural = `${noun}s`) {
    return `${count.toLocaleString()} ${count === 1 ? noun : plural}`;
  }

  static setDateZone(zone) {
    try {
      Format.cached(Intl.DateTimeFormat, {timeZone: zone});
      Format.dateZone = zone;
    } catch {
      // Java has names for zones that a browser has not, and their dates are then shown as times.
    }
  }

  static isDate(millis) {
    return millis % 60_000 === 0 && Format.cached(Intl.DateTimeFormat, {timeZone: Format.dateZone, timeStyle: 'short'}, 'en-GB').format(millis) === '00:00';
  }

  static parts(millis, parts, timeZone = Format.zone) {
    return Format.cached(Intl.DateTimeFormat, {...parts, timeZone}).format(millis);
  }

  /** A moment, with its milliseconds if it has any. `asDate` says that it stands for a whole day. */
  static time(millis, asDate = Format.isDate(millis)) {
    if (!Number.isFinite(millis)) return '';
    return asDate ? Format.parts(millis, Format.DATE, Format.dateZone)
      : Format.parts(millis, {...Format.DATE, hour: 'numeric', minute: '2-digit', second: '2-digit', fractionalSecondDigits: Math.round(millis) % 1000 ? 3 : undefined});
  }

  /** The labels of an axis whose marks are `spacing` seconds apart. The date goes under the first mark of each day. */
  static timeAxis(marks, spacing, zone = Format.zone) {
    const day = 86_400;
    const [own, above] = spacing >= 360 * day ? [{year: 'numeric'}]
      : spacing >= 28 * day ? [{month: 'short'}, {year: 'numeric'}]
        : spacing >= day ? [{month: 'short', day: 'numeric'}, {year: 'numeric'}]
          : [{hour: 'numeric', minute: '2-digit', second: spacing < 60 ? '2-digit' : undefined, fractionalSecondDigits: spacing < 1 ? 3 : undefined}, Format.DATE];
    const wider = marks.map(mark => above ? Format.parts(1000 * mark, above, zone) : '');
    return marks.map((mark, i) => Format.parts(1000 * mark, own, zone) + (wider[i] === wider[i - 1] ? '' : `\n${wider[i]}`));
  }

  static age(millis, now) {
    const seconds = (millis - now) / 1000;
    const [unit, length] = Format.AGES.find(([, each]) => Math.abs(seconds) >= 2 * each) ?? Format.AGES.at(-1);
    return Number.isFinite(seconds) ? Format.cached(Intl.RelativeTimeFormat, {numeric: 'auto', style: 'short'}).format(Math.trunc(seconds / length) || 0, unit) : '';
  }

  static duration(millis) {
    const [unit, length] = Format.AGES.find(([, each]) => millis >= 2000 * each) ?? Format.AGES.at(-1);
    return Format.cached(Intl.NumberFormat, {style: 'unit', unit, maximumSignificantDigits: 2}).format(millis / 1000 / length);
  }
}
