// Plays the frames that the page holds. It knows nothing of any algorithm.

const MILLISECONDS_A_STEP = 1400;

const byId = (id) => document.getElementById(id);
const film = JSON.parse(byId("film").textContent);
const picture = new Picture(byId("picture"), film);
const last = film.frames.length - 1;
let current = 0;
let timer = null;

// Strings become text nodes, so a name is never read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function show(index) {
  current = Math.max(0, Math.min(last, index));
  const frame = film.frames[current];
  picture.show(current);
  byId("why").textContent = frame.why;
  byId("why").classList.toggle("final", current === last);
  [...byId("code").children].forEach((line, at) => {
    line.ariaCurrent = at + 1 === frame.line ? "step" : null;
  });
  byId("panels").replaceChildren(
    ...frame.panels.map(({ title, items }) => {
      const chips = items.map(([text, role]) => element("li", role, text));
      return element("section", "", element("h2", "", title), element("ol", "chips", ...chips));
    }),
  );
  byId("counters").replaceChildren(
    ...film.counters.map((name, at) =>
      element("div", "", element("dt", "", name), element("dd", "", String(frame.counts[at]))),
    ),
  );
  byId("slider").value = current + 1;
  byId("position").textContent = `${current + 1} / ${last + 1}`;
  for (const id of ["first", "back"]) byId(id).ariaDisabled = current === 0;
  for (const id of ["next", "last"]) byId(id).ariaDisabled = current === last;
}

function setPlaying(playing) {
  clearInterval(timer);
  timer = playing ? setInterval(advance, MILLISECONDS_A_STEP / byId("speed").value) : null;
  byId("play").textContent = playing ? "Pause" : "Play";
  byId("why").ariaLive = playing ? "off" : "polite";
}

function advance() {
  show(current + 1);
  if (current === last) setPlaying(false);
}

function go(index) {
  setPlaying(false);
  show(index);
}

const actions = {
  first: () => go(0),
  back: () => go(current - 1),
  next: () => go(current + 1),
  last: () => go(last),
  play() {
    const playing = timer === null;
    setPlaying(playing);
    if (playing && current === last) show(0);
    else if (playing) advance();
  },
};
// A presenter's clicker sends the page keys.
const keys = {
  Home: "first",
  ArrowLeft: "back",
  PageUp: "back",
  ArrowRight: "next",
  PageDown: "next",
  End: "last",
  " ": "play",
};

for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("click", (event) => {
    action();
    // After a click with the pointer, Space still means play.
    if (event.detail > 0) byId(id).blur();
  });
}
byId("slider").addEventListener("input", (event) => go(event.target.value - 1));
byId("speed").addEventListener("change", () => setPlaying(timer !== null));
addEventListener("keydown", (event) => {
  const isOwnKey = event.key === " " && event.target.matches("button, select");
  if (!keys[event.key] || isOwnKey || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[keys[event.key]]();
});

// `page.html#12` opens at step 12.
const linkedStep = () => (parseInt(location.hash.slice(1), 10) || 1) - 1;
addEventListener("hashchange", () => go(linkedStep()));

byId("slider").max = last + 1;
byId("legend").append(...film.legend.map(([role, text]) => element("li", role, text)));
for (const text of film.code) {
  const line = element("li", "", text.trimStart());
  line.style.setProperty("--indent", text.search(/\S/));
  byId("code").append(line);
}
show(linkedStep());
new ResizeObserver(() => {
  picture.measure();
  picture.show(current);
}).observe(byId("picture"));
