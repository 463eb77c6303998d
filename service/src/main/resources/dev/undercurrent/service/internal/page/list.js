'use strict';

/** The list of series, and the tags to choose from. */
class SeriesList {
  /** `asked` says that the reader has changed the search. Otherwise no row comes or goes while the list is in use. */
  static show(latest, chosen, asked) {
    const list = byId('list');
    const byName = new Map(latest.map(estimate => [estimate.series, estimate]));
    const names = !asked && inUse('#list') ? [...list.children].map(item => item.firstChild.title) : [...byName.keys()];
    const label = SeriesList.labeller(names);
    while (list.children.length > names.length) list.lastChild.remove();
    names.forEach((name, i) => {
      const link = list.children[i]?.firstChild ?? add(add(list, 'li'), 'a');
      Object.assign(link, {title: name, href: Address.ofSeries(name)});
      if (name === chosen) link.setAttribute('aria-current', 'true');
      else link.removeAttribute('aria-current');
      setText(link.children[0] ?? add(link, 'bdi'), label(name));
      const value = link.children[1] ?? add(link, 'span');
      if (byName.has(name)) SeriesList.showValue(value, byName.get(name));
    });
  }

  static showValue(element, {state, lostTrack, incidents}) {
    const first = Panels.headline(state).marginal;
    setText(element, lostTrack ? 'lost track' : incidents?.[0] ?? (first ? Format.number(first.mean, Format.digits(first)) : ''));
    element.className = lostTrack || incidents?.length ? 'alarm' : '';
  }

  /** A label has a name's start, and under it only those tags in which the listed series differ. */
  static labeller(names) {
    const tagged = names.map(Search.split).filter(({tags}) => tags.length > 0);
    const shared = new Set(tagged.length > 1 ? tagged[0].tags.filter(tag => tagged.every(({tags}) => tags.includes(tag))) : []);
    return name => {
      const {start, tags} = Search.split(name);
      return [start, tags.filter(tag => !shared.has(tag)).join(' ')].filter(Boolean).join('\n');
    };
  }

  static showTags({tags, tagsLeftOut}, chosen = '') {
    const select = byId('tag');
    const wanted = ['', ...new Set([...tags, chosen].filter(Boolean))];
    select.hidden = wanted.length === 1;
    const same = JSON.stringify(wanted) === JSON.stringify([...select.options].filter(option => !option.disabled).map(option => option.value));
    // New options would close a menu that is open.
    if (!same && (document.activeElement !== select || ![...select.options].some(option => option.value === chosen))) {
      select.replaceChildren(...wanted.map(tag => new Option(tag || 'Any tag', tag)));
    }
    // The number that is left out grows even while the same tags are offered.
    const more = select.querySelector(':disabled') ?? Object.assign(new Option(), {disabled: true});
    setText(more, `and at least ${tagsLeftOut.toLocaleString()} more: type one into the search`);
    if (!(tagsLeftOut > 0)) more.remove();
    else if (!more.isConnected) select.add(more);
    if (select.value !== chosen) select.value = chosen;
  }
}
