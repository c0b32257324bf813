// Replaces each explorer's still picture with a canvas and controls, once its frames have loaded.
"use strict";

function explorerElement(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// One slider, list or tick box. `move` is told what the reader wants, and `show` what is drawn.
class ExplorerControl {
  static KEYS = {ArrowRight: 1, ArrowUp: 1, PageUp: 5, ArrowLeft: -1, ArrowDown: -1, PageDown: -5};

  constructor(control, id, move) {
    this.control = control;
    this.stops = [];
    const make = explorerElement;
    const name = control.unit ? `${control.label} (${control.unit})` : control.label;
    let parts;
    if (control.kind === "slider") {
      this.input = make("input", {type: "range", min: control.low, max: control.high, step: "any"});
      this.input.oninput = () => move(this.input.valueAsNumber);
      this.input.onkeydown = event => this.#step(event, move);
      this.marks = make("span", {className: "explorer-stops"});
      this.number = make("span", {className: "explorer-value", ariaHidden: "true"});
      parts = [make("span", {className: "explorer-rail"}, this.marks, this.input), this.number];
    } else if (control.kind === "choice") {
      this.input = make("select", {}, ...control.options.map(option => new Option(option, option)));
      this.input.onchange = () => move(control.options[this.input.selectedIndex]);
      parts = [this.input];
    } else {
      this.input = make("input", {type: "checkbox"});
      this.input.onchange = () => move(this.input.checked);
      parts = [this.input];
    }
    Object.assign(this.input, {id, name: control.name, autocomplete: "off"});
    const label = make("label", {htmlFor: id}, name);
    this.row = make("div", {className: `explorer-${control.kind}`}, label, ...parts);
  }

  show(value, findStops) {
    this.value = value;
    if (this.control.kind === "toggle") this.input.checked = value;
    else this.input.value = value;
    if (this.control.kind === "slider") {
      this.number.textContent = this.#written(value);
      this.input.setAttribute("aria-valuetext", `${this.#written(value)} ${this.control.unit}`);
      this.#mark(findStops());
    }
  }

  // In words, as in "push 5 % of na".
  said(value) {
    const {kind, label, unit} = this.control;
    if (kind === "toggle") return `${label} ${value ? "on" : "off"}`;
    if (kind === "choice") return `${label}: ${value}`;
    const space = unit === "°" || unit === "" ? "" : " ";
    return `${label} ${String(value).replace("-", "−")}${space}${unit}`;
  }

  #written(value) {
    const decimals = number => number.toFixed(10).replace(/0+$/, "").split(".")[1].length;
    const digits = Math.max(decimals(this.control.step), decimals(value));
    return value.toFixed(digits).replace("-", "−");
  }

  #mark(stops) {
    if (String(stops) === String(this.stops)) return;
    this.stops = stops;
    const {low, high} = this.control;
    this.marks.replaceChildren(...stops.map(stop => {
      const mark = explorerElement("i");
      mark.style.left = `${100 * (stop - low) / (high - low)}%`;
      return mark;
    }));
  }

  #step(event, move) {
    const by = ExplorerControl.KEYS[event.key];
    if (!by || event.altKey || event.metaKey) return;
    event.preventDefault();
    const place = this.stops.indexOf(this.value) + by;
    move(this.stops[Math.min(Math.max(place, 0), this.stops.length - 1)]);
  }
}

class ExplorerPlayer {
  // Seconds. After a longer pause, as in a hidden tab, Play goes on from where it was.
  static LONGEST_TICK = 0.5;

  constructor(host, recording, picture) {
    const make = explorerElement;
    this.host = host;
    this.recording = recording;
    this.picture = picture;
    this.settings = new ExplorerSettings(recording);
    this.playing = false;
    this.controls = recording.controls.map((control, k) =>
      new ExplorerControl(control, `${host.id}-${control.name}`, value => this.move(k, value)));
    this.refusal = make("p", {className: "explorer-refusal", role: "status"});
    this.remark = make("p", {className: "explorer-remark", role: "status"});
    host.prepend(
      make("div", {className: "explorer-picture"}, picture.canvas, this.refusal),
      make("div", {className: "explorer-controls"}, ...this.controls.map(one => one.row)),
      make("div", {className: "explorer-buttons"}, ...this.#buttons(), this.remark),
    );
    this.#show();
    new IntersectionObserver(entries => {
      if (this.playing && !entries.at(-1).isIntersecting) this.pause();
    }).observe(host);
  }

  move(k, value) {
    const before = this.settings.frame;
    const wasPlaying = this.playing;
    this.playing = this.settings.move(k, value, wasPlaying);
    if (this.playing) this.phase = this.settings.frame.phase;
    this.#sayWhatGaveWay(before, wasPlaying ? [k, this.settings.played] : [k]);
    this.#show();
  }

  goTo(frame) {
    this.playing = false;
    this.settings.goTo(frame);
    this.remark.textContent = "";
    this.#show();
  }

  play() {
    const before = this.settings.frame;
    this.settings.joinTrack();
    this.#sayWhatGaveWay(before, [this.settings.played]);
    this.playing = true;
    this.phase = this.settings.frame.phase;
    this.#show();
    let last;
    const tick = now => {
      if (!this.playing) return;
      const seconds = (now - (last ?? now)) / 1000;
      last = now;
      this.advance(Math.min(seconds, ExplorerPlayer.LONGEST_TICK));
      this.request = requestAnimationFrame(tick);
    };
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(tick);
  }

  advance(seconds) {
    this.phase = (this.phase + seconds / this.recording.play.seconds) % 1;
    this.settings.seek(this.phase);
    if (this.settings.frame !== this.drawn) this.#show();
  }

  pause() {
    this.playing = false;
    this.#show();
  }

  #buttons() {
    const make = explorerElement;
    const button = (text, onclick) => make("button", {type: "button", onclick}, text);
    const buttons = [];
    if (this.recording.play) {
      this.playButton = button("", () => this.playing ? this.pause() : this.play());
      this.playButton.className = "explorer-play";
      buttons.push(this.playButton);
    }
    buttons.push(button("Reset", () => this.goTo(this.recording.frames[0])));
    if (this.settings.visits.length) {
      const options = this.settings.visits.map(frame => new Option(this.#said(frame)));
      const title = "Settings from the text";
      const heading = Object.assign(new Option(`${title}…`), {disabled: true});
      this.visitList = make("select", {ariaLabel: title}, heading, ...options);
      this.visitList.onchange = () =>
        this.goTo(this.settings.visits[this.visitList.selectedIndex - 1]);
      buttons.push(this.visitList);
    }
    if (document.body.matches(".explorer-alone") && document.fullscreenEnabled) {
      buttons.push(button("Full screen", () => document.fullscreenElement
        ? document.exitFullscreen() : document.documentElement.requestFullscreen()));
    }
    return buttons;
  }

  #said(frame) {
    const start = this.recording.frames[0].values;
    const words = frame.values.map((value, k) => value !== start[k] && this.controls[k].said(value));
    return words.filter(Boolean).join(", ") || "the start";
  }

  // Names the controls that changed automatically, or still differ from what the reader chose.
  #sayWhatGaveWay(before, asked) {
    const {frame, wishes} = this.settings;
    const gaveWay = k => frame.values[k] !== before.values[k] || frame.values[k] !== wishes[k];
    const others = this.recording.controls.filter((_, k) => !asked.includes(k) && gaveWay(k));
    const names = others.map(control => control.label).join(", ");
    const remark = names && `Moved to the nearest recorded setting: ${names}.`;
    if (remark !== this.remark.textContent) this.remark.textContent = remark;
  }

  #show() {
    const {frame, visits} = this.settings;
    if (frame !== this.drawn) this.picture.draw(frame);
    this.drawn = frame;
    const message = frame.message ?? "";
    if (message !== this.refusal.textContent) this.refusal.textContent = message;
    this.controls.forEach((control, k) =>
      control.show(frame.values[k], () => this.settings.stops(k, this.playing)));
    if (this.visitList) this.visitList.selectedIndex = this.playing ? 0 : visits.indexOf(frame) + 1;
    const action = this.playing ? "Pause" : "Play";
    if (this.playButton && this.playButton.textContent !== action) {
      this.playButton.textContent = action;
    }
    this.host.classList.toggle("playing", this.playing);
  }
}

// Each explorer's script of frames calls this.
async function workbookRecording(name, packed) {
  const bytes = Uint8Array.from(atob(packed), letter => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const recording = await new Response(stream).json();
  for (const host of document.querySelectorAll(`.explorer[data-name="${name}"]`)) {
    host.player = new ExplorerPlayer(host, recording, await ExplorerPicture.load(recording));
    host.classList.add("live");
  }
}

addEventListener("DOMContentLoaded", () => {
  if (document.body.matches(".explorer-alone")) {
    try {
      document.body.dataset.theme = localStorage.getItem("theme") ?? "auto";
    } catch {
      // If local storage is blocked, the system's theme is used.
    }
  }
  const hosts = [...document.querySelectorAll(".explorer[data-frames]")];
  for (const src of new Set(hosts.map(host => host.dataset.frames))) {
    document.head.append(explorerElement("script", {src}));
  }
});
