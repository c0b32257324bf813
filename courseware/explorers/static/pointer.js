// Dragging, the arrow keys, the alternative text and the full-screen button, for the explorer that
// contains this widget.
// The kernel is sent one event at a time, and a newer move replaces one that is still waiting,
// so events cannot pile up.

function connect(model, picture) {
  const waiting = [];
  let busy = false;

  function sendNext() {
    busy = waiting.length > 0;
    if (busy) model.send(waiting.shift());
  }

  function report(type, event) {
    const box = picture.getBoundingClientRect();
    const x = (event.clientX - box.left) / box.width;
    const y = (box.bottom - event.clientY) / box.height;
    if (type === "move" && waiting.at(-1)?.type === "move") waiting.pop();
    waiting.push({ type, x, y });
    if (!busy) sendNext();
  }

  model.on("msg:custom", sendNext);
  picture.classList.add("explorer-draggable");
  picture.draggable = false;
  picture.onpointerdown = (event) => {
    if (event.button !== 0) return;
    picture.setPointerCapture(event.pointerId);
    report("press", event);
  };
  picture.onpointermove = (event) => {
    if (picture.hasPointerCapture(event.pointerId)) report("move", event);
  };
}

// Jupyter uses the arrow keys to move between cells and to fold them, and Notebook 7 does so before
// a control receives them. Only a listener on the window comes earlier. Other keys go to Jupyter.
function keepArrowKeys(explorer, signal) {
  function onKey({ target, key }) {
    if (!explorer.contains(target) || !target.matches(".noUi-handle, select")) return;
    target.toggleAttribute("data-lm-suppress-shortcuts", key.startsWith("Arrow"));
  }

  // A click on a slider's track moves the handle, but would not give it the keyboard focus.
  function onClick({ target }) {
    target.closest(".slider-container")?.querySelector(".noUi-handle").focus();
  }

  window.addEventListener("keydown", onKey, { capture: true, signal });
  explorer.addEventListener("click", onClick, { signal });
}

function render({ model, el }) {
  const button = document.createElement("button");
  button.className = "jupyter-button";
  button.textContent = "Full screen";
  button.onclick = () => {
    if (document.fullscreenElement) document.exitFullscreen();
    else el.closest(".explorer").requestFullscreen();
  };
  el.append(button);

  const listening = new AbortController();
  // The views of the other widgets may be made after this one.
  const search = setInterval(() => {
    const picture = el.closest(".explorer")?.querySelector("img");
    if (!picture) return;
    clearInterval(search);
    keepArrowKeys(el.closest(".explorer"), listening.signal);
    picture.alt = model.get("alt");
    if (model.get("draggable")) connect(model, picture);
  }, 50);
  return () => {
    clearInterval(search);
    listening.abort();
  };
}

export default { render };
