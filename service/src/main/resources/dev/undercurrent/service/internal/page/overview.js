'use strict';

/** The whole pipeline at a glance. */
class Overview {
  /** One tick in a hundred thousand is this surprising by chance. Any lesser would soon list every series. */
  static LEAST_SURPRISE = 5;
  /** The rows of each table that can be lengthened, which is also what a click on "Show more" multiplies by four. */
  rows = {incidents: 20, closed: 8, events: 12};

  constructor(refresh) {
    for (const table of Object.keys(this.rows)) {
      byId(table).closest('section').querySelector('.more button').addEventListener('click', () => {
        this.rows[table] *= 4;
        refresh();
      });
    }
  }

  /** Returns whether its tables have been held still, as they are while the reader points at one, unless the reader has `asked` for a change. */
  show(overview, asked) {
    Overview.showTotals(overview);
    const held = !asked && overview.totals.now != null && inUse('#overview table');
    if (!held) Overview.showTables(overview);
    return held;
  }

  static showTotals({totals, status, rate}) {
    const rejected = totals.rejections.reduce((sum, each) => sum + each.count, 0);
    const served = totals.now != null;
    // Without a broker, the last known lag would pass for the present one.
    const current = status.state === 'live';
    const unknown = served && !current && totals.series === 0;
    showFacts(byId('totals'), [
      ['series', unknown ? '–' : (totals.chosen === totals.series ? '' : `${totals.chosen.toLocaleString()} of `) + totals.series.toLocaleString()],
      ['open incidents', unknown ? '–' : totals.openIncidents?.toLocaleString()],
      ['ticks a second', served && (current ? Format.number(rate, 3) : '–')],
      ['lag', served && totals.estimates > 0 && (current && rate > 0 ? Format.duration(totals.delayMillis) : '–')],
      ['records to read here', served && (current ? totals.unread.toLocaleString() : '–')],
      [served ? 'rejected here' : 'rejected', rejected.toLocaleString()],
      ['skipped here', totals.skipped > 0 && totals.skipped.toLocaleString()],
    ]);
    say('left-out', totals.leftOut > 0 ? `The report has the ${totals.series} series that most need a look, and leaves out ${Format.count(totals.leftOut, 'other')}${totals.openLeftOut > 0 ? `, with ${Format.count(totals.openLeftOut, 'more open incident')}` : ''}.`
      : totals.seriesCut && `There are more series than the page has room for, so it has the ${totals.series.toLocaleString()} that had a tick last.`);
    say('calm', totals.series === 0 ? Overview.whyEmpty(totals, status, rejected) : totals.chosen === 0 ? 'No series matches.'
      : totals.openIncidents === null ? 'This report lists no incidents. That of the command filter does.'
        : totals.openIncidents === 0 && `No incident is open${totals.chosen < totals.series ? ' among the series that match' : ''}.`);
  }

  static whyEmpty({skipped}, {state}, rejected) {
    if (state !== 'live') return 'The estimates cannot be shown yet.';
    if (skipped > 0) return `Records have arrived, but ${rejected > 0 ? 'each was rejected or' : 'all of them were'} skipped. Either input.where leaves them out, or input.fields finds no number in them.`;
    return rejected > 0 ? 'Records have arrived, but all of them were rejected.' : 'No estimates yet. They appear here as soon as ticks arrive.';
  }

  static showTables({totals, suspects, events, incidents, closed}) {
    showRows(byId('incidents'), incidentRows(incidents, true));
    showCount(byId('incidents'), incidents.length, totals.openIncidents);
    showRows(byId('closed'), incidentRows(closed, true));
    showCount(byId('closed'), closed.length, totals.closedIncidents, totals.now != null && totals.closedIncidents >= 1000);
    showRows(byId('events'), eventRows(events, true));
    showCount(byId('events'), events.length, totals.events, totals.eventsCut);
    showRows(byId('suspects'), suspects.filter(each => each.incident || each.surprise >= Overview.LEAST_SURPRISE).map(each => Overview.suspectRow(each, totals.now)));
    showRows(byId('rejections'), totals.rejections.map(({reason, count, latest, times, advice}) => [
      {text: reason, className: 'alarm short'},
      {text: count.toLocaleString(), className: 'number'},
      {text: [...latest.map((text, i) => (times[i] ? `${Format.time(Date.parse(times[i]))}: ` : '') + text), ...count > latest.length ? [`and ${(count - latest.length).toLocaleString()} more`] : []].join('\n'), className: 'sentence lines'},
      {text: advice, className: 'sentence quiet'},
    ]));
  }

  static suspectRow({latest, surprise, incident, at}, now) {
    const [expected] = latest.expected ?? [];
    const number = value => Format.number(value, expected ? Format.digits(expected) : 4);
    return [
      {text: latest.series, href: Address.ofSeries(latest.series), className: 'name'},
      {text: latest.lostTrack ? 'lost track' : incident ? 'event' : '', className: 'alarm short'},
      {text: Format.number(surprise, 2), label: 'surprise', className: 'number'},
      {text: at ? Format.age(at, now) : '', className: 'quiet short'},
      {text: number(latest.observed?.[0]), label: 'latest', className: 'number'},
      {text: expected ? `${number(expected.lower)} to ${number(expected.upper)}` : '', label: 'expected', className: 'quiet short'},
      {text: now ? Format.age(Date.parse(latest.time), now) : Format.time(Date.parse(latest.time)), label: 'last tick', className: 'quiet short'},
    ];
  }
}
