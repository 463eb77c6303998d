'use strict';

/** What the page shows is all in its address, so that a reload, Back and a link keep it: series, search, tag, and the zoom's from and to. */
class Address {
  static read() {
    return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  }

  /** The present address with some parts changed. An empty one is left out. */
  static with(changes) {
    return `#${new URLSearchParams(Object.entries({...Address.read(), ...changes}).filter(([, value]) => value != null && value !== ''))}`;
  }

  static go(changes) {
    location.hash = Address.with(changes);
  }

  /** Changes the address with no new entry in the browser's history, as each key of a search would otherwise make. */
  static replace(changes) {
    location.replace(Address.with(changes));
  }

  /** A series' page, or with null the overview. `at` has the moments to zoom to, as ISO times or as steps. */
  static ofSeries(series, at = []) {
    return Address.with({series, from: null, to: null, at: at.filter(each => each != null).join('~')});
  }
}
