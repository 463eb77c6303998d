'use strict';

/** What is drawn on a chart beside its lines: incidents, muted times, events, bounds, the forecast's label, and readings beyond its edges. */
class Marks {
  /** `crossing` is where the forecast reaches a bound, if it does. */
  constructor(timeline, {events, incidents, crossing}) {
    const place = (time, step) => timeline.place(time ?? String(step));
    this.events = events.map(({time, step}) => place(time, step));
    // Without times, an incident's record has only one step, but its estimates say when it was open.
    this.incidents = timeline.timed
      ? incidents.map(({state, startedAt, endedAt, time}) => [timeline.place(startedAt), state === 'open' ? timeline.now : timeline.place(endedAt ?? time)])
      : timeline.runs(row => row.incidents?.length > 0);
    this.muted = timeline.runs(row => row.muted);
    this.last = timeline.last;
    this.crossing = crossing;
  }

  /** Draws what lies behind the lines. */
  shade(plot) {
    Marks.inside(plot, (context, {top, height}) => {
      for (const [runs, fill, label] of [[this.muted, '--muted-time', 'muted'], [this.incidents, '--incident', 'incident']]) {
        for (const [from, to] of runs.map(run => run.map(x => plot.valToPos(x, 'x', true)))) {
          context.fillStyle = colour(fill);
          context.fillRect(from, top, Math.max(2 * devicePixelRatio, to - from), height);
          const left = Math.max(from, plot.bbox.left);
          if (to - left > context.measureText(label).width * 1.2) Marks.label(context, label, left, top, '--muted');
        }
      }
    });
  }

  draw(plot, panel) {
    Marks.inside(plot, (context, {left, top, width, height}) => {
      const vertical = x => new Path2D(`M${plot.valToPos(x, 'x', true)} ${top}v${height}`);
      context.lineWidth = devicePixelRatio;
      context.setLineDash([4 * devicePixelRatio, 3 * devicePixelRatio]);
      context.strokeStyle = colour('--alarm');
      this.events.filter(x => x >= plot.scales.x.min && x <= plot.scales.x.max).forEach(x => context.stroke(vertical(x)));
      for (const bound of panel.bounds ?? []) {
        const y = plot.valToPos(bound, 'y', true);
        context.stroke(new Path2D(`M${left} ${y}h${width}`));
        Marks.label(context, `bound ${Format.number(bound, 12)}${panel.unit}`, left, y, '--alarm');
        if (this.crossing?.bound === bound) context.fill(new Path2D(`M${plot.valToPos(this.crossing.x, 'x', true)} ${y}m-7 0l7 -7l7 7l-7 7z`));
      }
      if (panel.lines.some(line => line.ahead) && this.last < plot.scales.x.max) {
        context.strokeStyle = colour('--forecast');
        context.stroke(vertical(this.last));
        const room = left + width - context.measureText('forecast').width - 6 * devicePixelRatio;
        Marks.label(context, 'forecast', Math.min(room, plot.valToPos(this.last, 'x', true)), top + height - 18 * devicePixelRatio, '--forecast');
      }
      Marks.pinOutliers(plot, panel);
    });
  }

  static inside({ctx, bbox}, work) {
    ctx.save();
    ctx.clip(new Path2D(`M${bbox.left} ${bbox.top}h${bbox.width}v${bbox.height}h${-bbox.width}z`));
    Object.assign(ctx, {font: `${11 * devicePixelRatio}px system-ui, sans-serif`, textAlign: 'left', textBaseline: 'top'});
    work(ctx, bbox);
    ctx.restore();
  }

  static label(context, text, x, y, fill) {
    context.fillStyle = colour(fill);
    context.fillText(text, x + 4 * devicePixelRatio, y + 3 * devicePixelRatio);
  }

  /** Outliers don't stretch the scale, so those beyond it are marked at its edge. */
  static pinOutliers(plot, panel) {
    const {ctx, bbox, scales} = plot;
    const size = 5 * devicePixelRatio;
    ctx.fillStyle = colour('--alarm');
    panel.lines.find(line => line.unscaled)?.values.forEach((value, i) => {
      const side = value == null ? 0 : value > scales.y.max ? 1 : value < scales.y.min ? -1 : 0;
      if (side === 0) return;
      const y = side > 0 ? bbox.top : bbox.top + bbox.height;
      ctx.fill(new Path2D(`M${plot.valToPos(plot.data[0][i], 'x', true)} ${y}l${size} ${1.6 * side * size}h${-2 * size}z`));
    });
  }
}
