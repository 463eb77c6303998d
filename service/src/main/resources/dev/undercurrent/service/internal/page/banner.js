'use strict';

/** Says whether what the page shows is current, and if not, why and since when. */
class Banner {
  static WORDS = {
    'not-ready': 'Ticks are not being processed',
    'not-reading': 'The page is out of date',
    'no-answer': 'The service does not answer',
  };

  static ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;

  lastAnswer = Date.now();

  /** `held` says that tables stand still because the reader is using them. */
  show({state, cause, since, source}, held) {
    this.lastAnswer = Date.now();
    if (state !== this.state) this.since = Date.now();
    this.state = state;
    const calm = {
      live: `Live. ${held ? 'The tables stand still while you are in one.' : `Times are in ${Banner.ZONE}.`}`,
      loading: 'Reading the recent estimates',
      report: `A report on ${source}. Times are in UTC.`,
    }[state];
    Banner.set(calm ?? Banner.trouble(state, cause, Date.parse(since) || this.since), calm ? state : 'trouble');
  }

  showFailure(error) {
    this.state = 'no-answer';
    const cause = error.name === 'TimeoutError' ? `it has been silent for over ${LiveSource.PATIENCE_MILLIS / 1000} seconds` : error instanceof TypeError ? 'no connection can be made' : error.message;
    Banner.set(Banner.trouble(this.state, cause, this.lastAnswer), 'trouble');
  }

  static trouble(state, cause, since) {
    return `${Banner.WORDS[state]}, since ${Format.time(since - since % 1000, false)}: ${cause}. What is shown may be old.`;
  }

  static set(sentence, className) {
    setText(byId('status'), sentence);
    byId('status').className = className;
  }
}
