'use strict';

/** Zooms a series' charts by mouse, touch, keys or buttons. Each only changes the address, which the charts then follow. */
class Zoom {
  /** A drag that is shorter than this many pixels is a click. */
  static LEAST_DRAG = 10;
  /** What each key and button does: where the new range starts and ends, in widths of the present one. */
  static MOVES = {'+': [0.25, 0.75], '=': [0.25, 0.75], '-': [-0.5, 1.5], ArrowLeft: [-0.5, 0.5], ArrowRight: [0.5, 1.5]};

  constructor(container) {
    byId('zoom').addEventListener('click', event => this.press(event.target.dataset.key));
    container.addEventListener('keydown', event => !event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key) && event.preventDefault());
    container.addEventListener('dblclick', () => this.press('Escape'));
  }

  /** `range` is what the charts show, and `zoomed` whether that is less than all. */
  show(timeline, range, zoomed, live) {
    Object.assign(this, {timeline, range});
    const reset = byId('zoom').querySelector('[data-key=Escape]');
    setText(reset, live ? 'Follow live' : 'Show all');
    reset.disabled = !zoomed;
    setText(byId('zoom-state'), !zoomed ? 'Drag across a chart to zoom.' : live ? 'Zoomed: the charts have stopped following new ticks.' : 'Zoomed.');
    byId('zoom-state').className = zoomed && live ? 'warning' : 'quiet';
  }

  /** Returns whether the key means anything. */
  press(key) {
    const [from, to] = this.range ?? [];
    if (key === 'Escape') Address.go({from: null, to: null, at: null});
    else if (Object.hasOwn(Zoom.MOVES, key) && this.range) this.to(...Zoom.MOVES[key].map(widths => from + widths * (to - from)));
    else return false;
    return true;
  }

  to(from, to) {
    const [first, last] = [from, to].map(x => this.timeline.text(x));
    if (first !== last) Address.go({from: first, to: last, at: null});
  }

  /** Lets a sideways drag on a chart choose a range. uPlot's own knows only the mouse. */
  attach(plot) {
    let start = null;
    const at = event => Math.max(0, Math.min(plot.over.clientWidth, event.clientX - plot.over.getBoundingClientRect().left));
    const select = (left, width) => plot.setSelect({left, width, top: 0, height: plot.over.clientHeight}, false);
    const end = () => {
      [start, this.dragging] = [null, false];
      select(0, 0);
    };
    plot.over.addEventListener('pointerdown', event => {
      if (event.button !== 0) return;
      [start, this.dragging] = [at(event), true];
      plot.over.setPointerCapture(event.pointerId);
    });
    plot.over.addEventListener('pointermove', event => start != null && select(Math.min(start, at(event)), Math.abs(at(event) - start)));
    plot.over.addEventListener('pointercancel', end);
    plot.over.addEventListener('pointerup', event => {
      const ends = [start, at(event)].sort((a, b) => a - b);
      if (start != null && ends[1] - ends[0] >= Zoom.LEAST_DRAG) this.to(...ends.map(pixel => plot.posToVal(pixel, 'x')));
      end();
    });
  }
}
