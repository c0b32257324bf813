// Chooses which recorded frame to show. Controls are identified by their numbers.
//
// It remembers the value that the reader chose for each control. If that combination was not
// recorded, the controls moved most recently keep their values, and the others change for now.
// The slider that Play moves changes first. So the reader can reach any setting in the text by
// setting the other controls in any order, and then that slider.
"use strict";

class ExplorerSettings {
  // A line is a set of frames that differ in only one control. These are the shortest useful lines.
  static SHORTEST_SWEEP = 3;
  static SHORTEST_TRACK = 8;

  constructor({controls, frames, visits, play}) {
    this.controls = controls;
    this.frames = frames;
    this.visits = visits.map(number => frames[number]);
    this.played = play?.control;
    this.lines = controls.map((_, k) => this.#linesAlong(k));
    this.sweeps = controls.map((_, k) => this.#onLongLines(k, ExplorerSettings.SHORTEST_SWEEP));
    this.tracks = play ? this.#onLongLines(this.played, ExplorerSettings.SHORTEST_TRACK) : [];
    this.goTo(frames[0]);
  }

  goTo(frame) {
    this.frame = frame;
    this.wishes = [...frame.values];
    this.latestFirst = [];
  }

  // The values at which a control can rest now, in order.
  stops(k, playing) {
    let frames = this.tracks;
    if (k === this.played && playing) {
      frames = this.lines[k].get(this.frame);
    } else if (!this.canPlayThrough(k, playing)) {
      const line = this.lines[k].get(this.#best(this.sweeps[k], k));
      frames = [...line, ...(k === this.played ? [] : this.visits), this.frame];
    }
    return this.#valuesOf(frames, k).sort((a, b) => a - b);
  }

  // Whether Play can go on while this control is moved.
  canPlayThrough(k, playing) {
    return playing && k !== this.played && this.#valuesOf(this.tracks, k).length > 1;
  }

  // Returns whether Play can go on.
  move(k, wanted, playing) {
    let value = wanted;
    if (this.controls[k].kind === "slider") {
      value = this.#least(this.stops(k, playing), stop => [Math.abs(stop - wanted)]);
    }
    this.wishes[k] = value;
    if (k !== this.played) {
      this.latestFirst = [k, ...this.latestFirst.filter(other => other !== k)];
    }
    const having = frames => frames.filter(frame => frame.values[k] === value);
    const tracks = this.canPlayThrough(k, playing) ? having(this.tracks) : [];
    this.frame = this.#best(tracks.length ? tracks : having(this.frames));
    return tracks.length > 0;
  }

  // Goes to the nearest frame from which Play can run.
  joinTrack() {
    this.wishes = [...this.frame.values];
    const track = this.lines[this.played].get(this.#best(this.tracks, this.played));
    this.frame = this.#best(track);
    this.wishes = [...this.frame.values];
  }

  // Goes along the track, to the frame that is nearest to this part of the cycle.
  seek(phase) {
    const track = this.lines[this.played].get(this.frame);
    this.frame = this.#least(track, frame => [Math.abs(frame.phase - phase)]);
    this.wishes[this.played] = this.frame.values[this.played];
  }

  // The frame that is nearest to the reader's chosen values, ignoring one control.
  #best(frames, ignored) {
    const heeded = this.controls.map((_, k) => k).filter(k => k !== ignored);
    const moved = this.latestFirst.filter(k => k !== ignored);
    const held = heeded.filter(k => k !== this.played);
    return this.#least(frames, frame => {
      const total = some => some.reduce((sum, k) => sum + this.#gap(frame, k), 0);
      return [...moved.map(k => this.#gap(frame, k)), total(held), total(heeded)];
    });
  }

  #gap(frame, k) {
    const {kind, low, high} = this.controls[k];
    if (kind === "slider") return Math.abs(frame.values[k] - this.wishes[k]) / (high - low);
    return frame.values[k] === this.wishes[k] ? 0 : 1;
  }

  // Costs are lists, which are compared in lexicographic order.
  #least(things, costOf) {
    let [best, lowest] = [things[0], costOf(things[0])];
    for (const thing of things) {
      const cost = costOf(thing);
      const k = cost.findIndex((part, j) => part !== lowest[j]);
      if (k >= 0 && cost[k] < lowest[k]) [best, lowest] = [thing, cost];
    }
    return best;
  }

  #valuesOf(frames, k) {
    return [...new Set(frames.map(frame => frame.values[k]))];
  }

  // Each frame, and its line.
  #linesAlong(k) {
    const byOthers = new Map();
    return new Map(this.frames.map(frame => {
      const others = JSON.stringify(frame.values.filter((_, j) => j !== k));
      if (!byOthers.has(others)) byOthers.set(others, []);
      byOthers.get(others).push(frame);
      return [frame, byOthers.get(others)];
    }));
  }

  #onLongLines(k, shortest) {
    const length = frame => this.lines[k].get(frame).length;
    const enough = Math.min(shortest, length(this.frames[0]));
    return this.frames.filter(frame => length(frame) >= enough);
  }
}
