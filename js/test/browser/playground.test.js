import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { answer, fitsItsWidth, open, PHONE, shoot } from "./browser.js";

/** The window's pixel at some parts of the canvas's width and height. */
async function spot(page, across, down) {
  const { x, y, width, height } = await page.locator("#canvas").boundingBox();
  return [x + across * width, y + down * height];
}

async function click(page, ...spots) {
  for (const own of spots) await page.mouse.click(...(await spot(page, ...own)));
}

async function drag(page, from, to, whileDown = async () => {}) {
  await page.mouse.move(...(await spot(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await spot(page, ...to)), { steps: 5 });
  await whileDown();
  await page.mouse.up();
}

async function startDrop(page, ...files) {
  const dataTransfer = await page.evaluateHandle(
    (all) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of all) transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    files.map(([name, content]) => [name, [...Buffer.from(content)]]),
  );
  await page.dispatchEvent("#canvas", "drop", { dataTransfer });
}

async function drop(page, ...files) {
  await startDrop(page, ...files);
  await page.waitForFunction(() => !document.getElementById("message").textContent.startsWith("Reading"));
}

const download = async (page) => (await downloaded(page)).features;

async function downloaded(page) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return JSON.parse(readFileSync(await file.path(), "utf8"));
}

/** Opens the player, and gives its last sentence. */
async function conclusion(page) {
  await page.click("#steps");
  const player = page.frameLocator("#frame");
  // Its buttons are there before its script, which writes the first sentence.
  await player.locator("#why", { hasText: /\w/ }).waitFor();
  await player.locator("#last").click();
  return await player.locator("#why.final").textContent();
}

const CORNERS = [
  [0.2, 0.2],
  [0.8, 0.2],
  [0.8, 0.8],
  [0.2, 0.8],
];

test("each operation answers its example, downloads it and steps through it", async (context) => {
  const expected = {
    hull: [/^8 corners of 13 points/, /8 corners/],
    closest: [/^#6 and #8 are 72.111 apart/, /#6 and #8/],
    farthest: [/^#0 and #12 are/, /#0 and #12/],
    triangulation: [/^16 triangles/, /16 triangles/],
    voronoi: [/^13 cells/, /13 cells/],
    intersections: [/^3 crossings, 0 touches/, /#0 and #1 cross/],
    measure: [/area 283,850.*valid/, /The area is 283850/],
    locate: [/^2 inside.*1 on a boundary.*2 outside/, /is inside/],
    overlay: [/^2 polygons, area 61,314.7/, /2 rings.*61315/],
    buffer: [/^3 polygons, area/, /1 ring/],
    simplify: [/^5 of 12 vertices left/, /6 of 13 vertices/],
    relate: [/intersects, touches\.\nThe matrix is FF2F01212/, /0 rings/],
    route: [/^The route has length 1,022.86/, /costs about 1023/],
  };
  const page = await open(context, "index.html");
  assert.deepEqual(
    await page.locator("#operation option").evaluateAll((all) => all.map(({ value }) => value)),
    Object.keys(expected),
  );
  for (const [name, [words, lastStep]] of Object.entries(expected)) {
    await page.selectOption("#operation", name);
    assert.match(await answer(page), words);
    await shoot(page, name);
    assert.ok((await download(page)).length > 0);
    assert.match(await conclusion(page), lastStep);
    if (name === "route") {
      await shoot(page, "player");
      // The lengths of so many lines of sight would hide the names.
      assert.equal(await page.frameLocator("#frame").locator("#marks .note").count(), 0);
    }
    await page.keyboard.press("Escape");
    await page.locator("#player").waitFor({ state: "hidden" });
  }
});

test("the mouse adds, drags, erases and undoes, and the answer follows while it is down", async (context) => {
  const page = await open(context, "index.html#op=hull&points=");
  assert.equal(await answer(page), "Add some points.");
  await click(page, ...CORNERS, [0.5, 0.5]);
  assert.match(await answer(page), /^4 corners of 5 points/);
  await drag(page, [0.5, 0.5], [0.5, 0.05], async () => assert.match(await answer(page), /^5 corners of 5/));
  await page.check("[value=erase]");
  await click(page, CORNERS[2]);
  assert.match(await answer(page), /^4 corners of 4/);
  await page.click("#undo");
  await page.keyboard.press("Control+z");
  assert.match(await answer(page), /^4 corners of 5/);
  assert.match(await conclusion(page), /4 corners/);
  await page.selectOption("#algorithm", "jarvis");
  await page
    .frameLocator("#frame")
    .getByRole("heading", { name: /Jarvis/ })
    .waitFor();
});

test("drawn shapes can be dragged whole, and the address brings them back", async (context) => {
  const page = await open(context, "index.html#op=overlay&points=");
  await click(page, [0.1, 0.1], [0.4, 0.1], [0.4, 0.5], [0.1, 0.1], [0.6, 0.1], [0.9, 0.1], [0.9, 0.5]);
  await page.click("#finish");
  assert.equal(await answer(page), "Nothing is left.");
  await drag(page, [0.85, 0.2], [0.4, 0.25]);
  await page.selectOption("[name=keep]", "xor");
  const words = await answer(page);
  assert.match(words, /^2 polygons/);
  await page.waitForURL(/keep=xor/);
  const shared = await open(context, `index.html${new URL(page.url()).hash}`);
  assert.equal(await answer(shared), words);
  assert.deepEqual(await download(shared), await download(page));
});

test("a damaged address says so", async (context) => {
  const page = await open(context, "index.html");
  for (const [hash, cause] of [
    ["op=constructor", "no operation"],
    ["points=1,2,3", "lacks its y"],
    ["shapes=P1,x", '"x" is not'],
    ["points=&names=7", "not a list"],
  ]) {
    await page.evaluate((own) => (location.hash = own), hash);
    await page.locator("#message .error", { hasText: cause }).waitFor();
    assert.match(await answer(page), /corners/);
  }
});

test("a link is followed, though the page writes its own address before it hears of the link", async (context) => {
  const page = await open(context, "index.html");
  await page.evaluate(() => {
    location.hash = "op=closest&points=0,0,3,4";
    // This button writes the address at once, which an edit does after a pause.
    document.getElementById("link").click();
  });
  await page.locator("#answer", { hasText: "are 5 apart" }).waitFor();
  await page.waitForURL(/op=closest&points=0,0,3,4$/);
});

test("a drag ends when a key or a file changes the scene under it", async (context) => {
  const page = await open(context, "index.html#op=measure&points=");
  const moveOn = async () => await page.mouse.move(...(await spot(page, 0.3, 0.6)));
  await click(page, ...CORNERS.slice(0, 3), CORNERS[0]);
  await drag(page, CORNERS[2], [0.7, 0.7], async () => (await page.keyboard.press("Delete"), await moveOn()));
  await page.click("#undo");
  await drag(page, [0.6, 0.3], [0.5, 0.3], async () => {
    await drop(page, ["a.wkt", "POLYGON ((0 0, 3 0, 3 3, 0 3))"]);
    await moveOn();
  });
  assert.match(await answer(page), /area 9\b/);
});

test("a slow file gives way to a later file or link, and a download keeps its name", async (context) => {
  const page = await open(context, "index.html#op=closest");
  const pair = (name, length) => [name, `x,y\n0,0\n${length},0\n`];
  await page.evaluate(() => {
    File.prototype.arrayBuffer = async function () {
      const bytes = await Blob.prototype.arrayBuffer.call(this);
      return this.name === "slow.csv"
        ? await new Promise((give) => (window.release = () => give(bytes)))
        : bytes;
    };
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      window.reads = (window.reads ?? 0) + (message[0] === "read");
      post.call(this, message);
    };
  });
  for (const [later, length] of [
    [() => drop(page, pair("quick.csv", 2)), 2],
    [() => page.evaluate(() => (location.hash = "op=closest&points=0,0,3,0")), 3],
  ]) {
    await startDrop(page, pair("slow.csv", 1));
    await later();
    await page.locator("#answer", { hasText: `are ${length} apart` }).waitFor();
    await page.waitForFunction(() => window.release);
    await page.evaluate(() => (window.release(), delete window.release));
    await download(page);
    assert.equal(await page.evaluate(() => window.reads), 1);
  }
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.evaluate(() => {
      document.getElementById("download").click();
      Object.assign(document.getElementById("operation"), { value: "hull" }).onchange();
    }),
  ]);
  assert.equal(file.suggestedFilename(), "closest.geojson");
});

test("an example that Undo brings back is still one, and the player closes when a link changes the scene", async (context) => {
  const page = await open(context, "index.html");
  await page.selectOption("#operation", "voronoi");
  await page.click("#undo");
  await page.selectOption("#operation", "overlay");
  const words = await answer(page);
  assert.match(words, /^2 polygons/);
  await conclusion(page);
  await page.press("#algorithm", "Control+z");
  assert.equal(await answer(page), words);
  await page.evaluate(() => (location.hash = "op=hull"));
  await page.locator("#player").waitFor({ state: "hidden" });
});

test("the keyboard alone draws, moves and deletes", async (context) => {
  const page = await open(context, "index.html#op=measure&points=");
  const press = async (keys) => {
    for (const key of keys.split(" ")) await page.keyboard.press(key);
  };
  await press("Tab Tab Tab Tab Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "canvas");
  await press("Enter ArrowRight ArrowRight Enter ArrowUp ArrowUp Enter ArrowLeft ArrowLeft Enter Escape");
  assert.match(await answer(page), /valid, convex/);
  await press("n ArrowRight ArrowRight ArrowRight ArrowUp");
  assert.match(await page.textContent("#position"), /^Vertex 0 of polygon 1, at/);
  assert.match(await answer(page), /not valid/);
  await shoot(page, "keyboard");
  await press("Delete");
  assert.match(await answer(page), /valid, convex/);
});

test("fingers tap, drag and pinch, on a dark phone", async (context) => {
  const page = await open(context, "index.html#op=triangulation&points=", { ...PHONE, colorScheme: "dark" });
  const session = await page.context().newCDPSession(page);
  const touch = async (type, ...spots) => {
    const pixels = await Promise.all(spots.map((own) => spot(page, ...own)));
    await session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: pixels.map(([x, y], id) => ({ x, y, id })),
    });
  };
  const swipe = async (from, to) => {
    await touch("touchStart", ...from);
    await touch("touchMove", ...to);
    // A finger that leaves at speed is a fling, and the browser spends the next tap on stopping it.
    await page.waitForTimeout(200);
    await touch("touchEnd");
  };
  for (const own of [...CORNERS, [0.5, 0.5]]) await page.touchscreen.tap(...(await spot(page, ...own)));
  assert.equal(await answer(page), "4 triangles.");
  // After this pinch about a still finger, the middle point is at 0.35, 0.35.
  await swipe([CORNERS[0], CORNERS[2]], [CORNERS[0], [0.5, 0.5]]);
  await swipe([[0.35, 0.35]], [[0.9, 0.35]]);
  await page.locator("#answer", { hasText: "3 triangles." }).waitFor();
  await shoot(page, "phone");
  await page.tap("#example");
  await page.locator("#answer", { hasText: "16 triangles." }).waitFor();
  await fitsItsWidth(page);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(17, 21, 28)");
  await conclusion(page);
  await shoot(page, "phone-player");
});

test("dropped files are read as the command reads them, and their names stay text", async (context) => {
  const page = await open(context, "index.html#op=closest");
  const markup = "<img src=x onerror=alert(1)>";
  const table = `name;lat;lon\r\n${markup};0,5;1\r\nKöln €;0,5;4\r\n</script>;9;9\r\n`;
  const western = Buffer.from(table.replace("€", "\x80"), "latin1");
  for (const content of [table, `\ufeff${table}`, Buffer.from(`\ufeff${table}`, "utf16le"), western]) {
    await page.click("#clear");
    await drop(page, [`${markup}.csv`, content]);
    assert.equal(await answer(page), `${markup} and Köln € are 3 apart.`);
  }
  assert.ok((await page.textContent("#message")).includes(`${markup}.csv: it is not UTF-8`));
  assert.ok((await conclusion(page)).includes(markup));
  assert.equal(
    (await page.locator("img").count()) + (await page.frameLocator("#frame").locator("img").count()),
    0,
  );
  await page.click("#close");
  await page.selectOption("#operation", "voronoi");
  assert.deepEqual(
    (await download(page)).map(({ properties }) => properties.name),
    [markup, "Köln €", "</script>"],
  );

  await page.selectOption("#operation", "overlay");
  const square = {
    type: "Polygon",
    coordinates: [
      [
        [1, 1],
        [3, 1],
        [3, 3],
        [1, 3],
        [1, 1],
      ],
    ],
  };
  await drop(page, ["a.wkt", "POLYGON ((0 0, 2 0, 2 2, 0 2))"], ["b.geojson", JSON.stringify(square)]);
  assert.equal(await answer(page), "1 polygon, area 1.");
  for (const [name, content, cause] of [
    ["bad.csv", "x,y\n1,2\n3,oops\n", /bad.csv, line 3.*oops/],
    ["a.xlsx", "PK\x03\x04", /not text/],
    ["none.csv", "", /no points/],
  ]) {
    await drop(page, [name, content]);
    assert.match(await page.textContent("#message .error"), cause);
    assert.equal(await answer(page), "1 polygon, area 1.");
  }

  await page.selectOption("#operation", "intersections");
  await drop(page, ["sticks.csv", "x1,y1,x2,y2\n0,0,2,2\n0,2,2,0\n"]);
  assert.match(await answer(page), /^1 crossing,/);
  await page.selectOption("#operation", "measure");
  await page.setInputFiles("#file", `${process.env.PLANUM_ROOT}/examples/fields.geojson`);
  await page.locator("#answer", { hasText: "173 polygons, 2 not valid" }).waitFor();
  await shoot(page, "file");
});

test("a download keeps the file's system and digits, and undoing a drop brings back all that it replaced", async (context) => {
  const page = await open(context, "index.html#op=buffer");
  const before = await answer(page);
  // A shape that is only begun goes when a file comes.
  await page.check("[value=polygon]");
  await click(page, [0.02, 0.02]);
  const file = (code) => [
    `${code}.geojson`,
    `{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:${code}"}}, "features": [
      {"type": "Feature", "properties": {"cell": 9007199254740993}, "geometry": {"type": "Point", "coordinates": [4e5, 1e5]}},
      {"type": "Feature", "properties": {}, "geometry": null}]}`,
  ];
  await drop(page, file(27700), file(3857));
  assert.match(await page.textContent("#message .error"), /EPSG:27700 and EPSG:3857/);
  await drop(page, file(27700));
  assert.match(await page.textContent("#message"), /kept as text.*left out 1 of/);
  await page.selectOption("#operation", "locate");
  const { crs, features } = await downloaded(page);
  assert.deepEqual(
    [crs.properties.name, features[0].properties.cell],
    ["urn:ogc:def:crs:EPSG::27700", "9007199254740993"],
  );
  await page.click("#undo");
  assert.equal(await answer(page), before);
});

test("the steps of a route show its walls, and pass through none", async (context) => {
  for (const [shapes, cost] of [
    ["P3,0,7,0,7,4,3,4;L5,2,5,30", "15.66"],
    ["L5,-20,5,30;P5,5,8,8,7,9", "50.99"],
  ]) {
    const page = await open(context, `index.html#op=route&points=0,5,10,5&shapes=${shapes}`);
    assert.ok((await answer(page)).includes(cost));
    assert.ok((await conclusion(page)).includes(cost));
    assert.equal(await page.frameLocator("#frame").locator("#marks .line.wall").count(), 2);
  }
});

test("one of 10,000 points can be dragged, and long work gives way to the next edit", async (context) => {
  const page = await open(context, "index.html#op=triangulation&points=");
  await page.click("#many");
  assert.match(await answer(page), /^19,\d{3} triangles/);
  const highest = async () =>
    Math.max(...(await download(page)).flatMap(({ geometry }) => geometry.coordinates[0].map(([, y]) => y)));
  const before = await highest();
  await drag(page, [0.5, 0.5], [0.5, 0.01]);
  assert.ok((await highest()) > before);
  await shoot(page, "many");
  await page.click("#steps");
  await page.locator("#remark.error", { hasText: "at most 100 points" }).waitFor();
  await page.click("#close");
  await page.locator("#unshared").waitFor();
  await page.click("#link");
  assert.match(await page.textContent("#message"), /too large for a link/);

  // The buffer of so many long edges that cross would take minutes.
  await page.selectOption("#operation", "buffer");
  await drop(page, [
    "scribble.wkt",
    `POLYGON ((${Array.from({ length: 9000 }, (_, at) => `${(at * 7919) % 9973} ${(at * at) % 9967}`).join()}))`,
  ]);
  // Shading it would stall the page too.
  const shadedInAFrame = () =>
    page.evaluate(async () => {
      let count = 0;
      document.getElementById("canvas").getContext("2d").fill = (rule) => (count += rule === "evenodd");
      document.getElementById("fit").click();
      await new Promise(requestAnimationFrame);
      return count;
    });
  await page.click("#in");
  assert.equal(await shadedInAFrame(), 0);
  assert.equal(await page.getAttribute("#answer", "aria-busy"), "true");
  await page.click("#example");
  assert.match(await answer(page), /area/);
  assert.ok((await shadedInAFrame()) > 0);
});

test("the page on exactness shows floats failing where Planum does not", async (context) => {
  for (const [name, options] of [
    ["exact", {}],
    ["exact-phone", { ...PHONE, colorScheme: "dark" }],
  ]) {
    const page = await open(context, "exact.html", options);
    await page.locator("#plain-corners", { hasText: "leaves out r" }).waitFor();
    assert.match(await page.textContent("#plain-turn"), /Wrong/);
    assert.equal(await page.textContent("#exact-corners"), "Corners: p, r, s, t.");
    assert.match(await page.textContent("#tally"), /4,096 places.*wrong at 2,308.*hull at 503/);
    await fitsItsWidth(page);
    await shoot(page, name);
    const { height } = await page.locator("#exact-map").boundingBox();
    await page.click("#exact-map", { position: { x: 1, y: height - 2 } });
    assert.equal(await page.textContent("#exact-turn"), "The path goes straight.");
    await page.keyboard.press("ArrowUp");
    assert.equal(await page.textContent("#chosen"), "p = (0.5, 0.5000000000000001)");
    await page.locator("#exact-corners", { hasText: "p, q, r, s, t" }).waitFor();
  }
});
