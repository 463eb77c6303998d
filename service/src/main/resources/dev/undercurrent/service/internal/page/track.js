'use strict';

/** A moving thing's path from above, with the same scale along both axes. */
class Track {
  static HEIGHT = 380;
  static MARGIN = 28;
  static METRES_PER_DEGREE = 111_195;

  /** The track of estimates that have a position in a plane, or else null. */
  static of(estimates) {
    const state = estimates.findLast(estimate => estimate.state)?.state ?? {};
    const [first, second] = Object.keys(state);
    const planar = 'course' in state || (first === 'x' && second === 'y');
    return planar && state[first].mean != null && state[second].mean != null ? new Track(estimates, first, second) : null;
  }

  constructor(estimates, first, second) {
    this.geographic = first === 'lat' && second === 'lon';
    const seen = estimates.filter(estimate => estimate.state?.[first]);
    const middle = seen[Math.floor(seen.length / 2)].state[first].mean;
    // Metres east and north, true at the middle of the track. Longitudes run on across the 180th meridian.
    const place = ([a, b], longitude) => !this.geographic ? [a, b]
      : [Panels.beside(b, longitude) * Math.cos(middle * Math.PI / 180) * Track.METRES_PER_DEGREE, a * Track.METRES_PER_DEGREE];
    let longitude = null;
    this.points = seen.map(({state, observed, status}) => {
      longitude = Panels.beside(state[second].mean, longitude);
      const read = 'course' in state && observed?.[0] != null && observed[1] != null;
      return {estimate: place([state[first].mean, state[second].mean], longitude), reading: read ? place(observed, longitude) : null, outlier: status === 'outlier'};
    });
  }

  draw(canvas, width) {
    Object.assign(canvas, {width: width * devicePixelRatio, height: Track.HEIGHT * devicePixelRatio});
    Object.assign(canvas.style, {width: `${width}px`, height: `${Track.HEIGHT}px`});
    const context = canvas.getContext('2d');
    context.scale(devicePixelRatio, devicePixelRatio);
    const [across, up] = [0, 1].map(axis => {
      const values = this.points.map(point => point.estimate[axis]);
      const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      return {middle: (low + high) / 2, extent: high - low};
    });
    const perPixel = Math.max(across.extent / (width - 2 * Track.MARGIN), up.extent / (Track.HEIGHT - 2 * Track.MARGIN)) || 1;
    const pixel = ([x, y]) => [width / 2 + (x - across.middle) / perPixel, Track.HEIGHT / 2 - (y - up.middle) / perPixel];
    const dot = (place, radius, fill) => {
      context.fillStyle = fill;
      context.beginPath();
      context.arc(...pixel(place), radius, 0, 2 * Math.PI);
      context.fill();
    };
    const [observed, alarm, estimate] = ['--observed', '--alarm', '--estimate'].map(colour);

    let beyond = 0;
    for (const {reading, outlier} of this.points.filter(point => point.reading)) {
      if (Track.pinToEdge(context, pixel(reading), width, alarm)) beyond++;
      else dot(reading, outlier ? 3.5 : 1.5, outlier ? alarm : observed);
    }
    this.note = beyond > 0 ? ` · a cross marks each of ${Format.count(beyond, 'reading')} beyond the edge` : '';
    canvas.setAttribute('role', 'img');
    canvas.setAttribute('aria-label', `The track from above${this.note}`);
    Object.assign(context, {strokeStyle: estimate, lineWidth: 2, lineJoin: 'round'});
    context.beginPath();
    this.points.forEach(point => context.lineTo(...pixel(point.estimate)));
    context.stroke();
    dot(this.points.at(-1).estimate, 5, estimate);
    this.drawScale(context, perPixel);
  }

  /** Marks a reading that lies off the chart at the edge that it is beyond, and returns whether it does. */
  static pinToEdge(context, [x, y], width, stroke) {
    const [left, top] = [Math.max(5, Math.min(width - 5, x)), Math.max(5, Math.min(Track.HEIGHT - 5, y))];
    if (left === x && top === y) return false;
    Object.assign(context, {strokeStyle: stroke, lineWidth: 2});
    context.stroke(new Path2D(`M${left - 4} ${top - 4}l8 8m0 -8l-8 8`));
    return true;
  }

  /** A bar of a round length. */
  drawScale(context, perPixel) {
    const power = 10 ** Math.floor(Math.log10(120 * perPixel));
    const length = [5, 2, 1].map(digit => digit * power).find(each => each <= 120 * perPixel);
    const label = !this.geographic ? Format.number(length) : length < 1000 ? `${Format.number(length)} m` : `${Format.number(length / 1000)} km`;
    Object.assign(context, {fillStyle: colour('--muted'), font: '11px system-ui, sans-serif'});
    context.fillRect(0, Track.HEIGHT - 8, length / perPixel, 2);
    context.fillText(`${label}${this.geographic ? ' · north is up' : ''} · the large dot is the latest`, 0, Track.HEIGHT - 14);
    context.fillText(this.note.slice(3), 14, 14);
  }
}
