'use strict';

/** Names with tags, and the search among them in a report. SeriesSearch does the same in the service. */
class Search {
  /** A name's start, and its tags as name=value. */
  static split(name) {
    const [, start, inside] = name.match(/^((?:\\.|[^\\{])*)\{(.*=.*)\}$/s) ?? [null, name, null];
    return {start, tags: inside?.match(/(?:\\.|[^\\,])+/gs).map(tag => tag.replace(/\\(.)/gs, '$1')) ?? []};
  }

  /** Whether a name has the tag, and every word of the search. A word may be a glob. */
  static of({search = '', tag}) {
    const words = search.toLowerCase().split(/\s+/).filter(Boolean)
      .map(word => new RegExp(word.replace(/[\\^$.+()[\]{}|]/g, '\\$&').replace(/\*+/g, '.*').replaceAll('?', '.'), 's'));
    return name => words.every(word => word.test(name.toLowerCase())) && (!tag || Search.split(name).tags.includes(tag));
  }

  static MOST_TAGS = 500;

  /** Tags with few values come first, so that many hosts do not crowd out a few regions. */
  static tags(names) {
    const byKey = new Map();
    names.flatMap(name => Search.split(name).tags).forEach(tag => byKey.set(tag.split('=')[0], (byKey.get(tag.split('=')[0]) ?? new Set()).add(tag)));
    const all = [...byKey.values()].sort((a, b) => a.size - b.size).flatMap(values => [...values]);
    return {tags: all.slice(0, Search.MOST_TAGS).sort(), tagsLeftOut: Math.max(0, all.length - Search.MOST_TAGS)};
  }
}
