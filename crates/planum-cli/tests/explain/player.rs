//! The pages, in a real browser.

use serde_json::{Value, json};

use crate::browser::Browser;
use crate::cases::{CASES, answer_of, folder};
use crate::support::Folder;

/// A command's answer as the page lists it.
fn as_listed(answer: &Value) -> Vec<String> {
    let item = |item: &Value| match item {
        Value::String(text) => text.clone(),
        Value::Array(cell) => format!("({}, {})", cell[0], cell[1]),
        Value::Object(source) => source["name"].as_str().unwrap().to_owned(),
        number => number.as_f64().unwrap().to_string(),
    };
    // The chains of a shape are listed one after another.
    if answer[0][0].is_array() {
        return answer.as_array().unwrap().iter().flat_map(as_listed).collect();
    }
    answer.as_array().map_or_else(|| vec![item(answer)], |items| items.iter().map(item).collect())
}

/// Steps to the end, and checks that the page shows each of `steps`.
fn step_through(browser: &mut Browser, steps: &Value) {
    let seen = browser.evaluate(
        "Array.from({ length: document.getElementById('slider').max }, () => {
            const all = (selector, root = document) => [...root.querySelectorAll(selector)];
            const step = {
                why: document.getElementById('why').textContent,
                line: all('#code li').findIndex((line) => line.ariaCurrent) + 1 || null,
                structures: all('#panels section').map((panel) => ({
                    title: panel.firstChild.textContent,
                    items: all('li', panel).map((item) => item.textContent),
                })),
                counters: Object.fromEntries(
                    all('dt').map((name) => [name.textContent, +name.nextSibling.textContent])),
            };
            document.getElementById('next').click();
            return step;
        })",
    );
    assert_eq!(&seen, steps);
    assert!(!browser.texts("#marks .answer").is_empty(), "the answer is drawn");
    assert_eq!(browser.complaints(), [Value::Null; 0]);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn chromium_the_last_frame_is_the_answer_of_the_command() {
    let mut browser = Browser::start();
    let folder = folder();
    for (number, [arguments, command, _, field]) in CASES.into_iter().enumerate() {
        let explained = folder.json(&format!("explain {arguments} -o {number}.html"));
        browser.open(&folder.path(&format!("{number}.html")));
        assert!(browser.texts(".answer").is_empty(), "{arguments}: the answer comes last");
        step_through(&mut browser, &explained["steps"]);
        let expected = as_listed(&answer_of(&folder, command, field));
        assert_eq!(browser.texts("#panels .answer"), expected, "{arguments}");
    }
}

#[test]
#[ignore = "needs chromium on PATH"]
fn chromium_every_page_of_the_gallery_plays_and_fits_a_phone() {
    let mut browser = Browser::start();
    let folder = Folder::with(&[]);
    folder.text("explain all -o pages");
    browser.resize(360, 740);
    browser.open(&folder.path("pages/index.html"));
    let fits = "document.documentElement.scrollWidth <= innerWidth";
    assert_eq!(browser.evaluate(fits), true);
    let links = browser.evaluate("[...document.links].map((link) => link.getAttribute('href'))");
    assert_eq!(links.as_array().unwrap().len(), 25);
    for link in links.as_array().unwrap().iter().map(|link| link.as_str().unwrap()) {
        let explained = folder.json(&format!("explain {}", link.strip_suffix(".html").unwrap()));
        browser.open(&folder.path("pages").join(link));
        step_through(&mut browser, &explained["steps"]);
        assert_eq!(browser.evaluate(fits), true, "{link}");
    }
}

#[test]
#[ignore = "needs chromium on PATH"]
fn chromium_keys_buttons_and_the_slider_move_through_the_steps() {
    let mut browser = Browser::start();
    let folder = Folder::with(&[]);
    let last = folder.json("explain graham -o g.html")["steps"].as_array().unwrap().len();
    browser.resize(1280, 720);
    browser.open(&folder.path("g.html"));
    let step = |browser: &mut Browser| browser.evaluate("+document.getElementById('slider').value");
    let keys = [("ArrowLeft", 1), ("ArrowRight", 2), ("End", last), ("ArrowRight", last)];
    for (key, expected) in keys.into_iter().chain([("ArrowLeft", last - 1), ("Home", 1)]) {
        browser.press(key);
        assert_eq!(step(&mut browser), expected, "{key}");
    }
    let drawing = "document.getElementById('marks').innerHTML";
    let at_first = browser.evaluate(drawing);
    for (button, expected) in [("next", 2), ("last", last), ("back", last - 1), ("first", 1)] {
        browser.click(button);
        assert_eq!(step(&mut browser), expected, "{button}");
        assert_eq!(browser.evaluate(drawing) == at_first, expected == 1, "{button}");
    }
    browser.click("slider");
    let middle = step(&mut browser).as_u64().unwrap() as usize;
    assert!(middle.abs_diff(last / 2) <= 1);
    assert_eq!(browser.texts("#position"), [format!("{middle} / {last}")]);

    for label in ["Pause", "Play"] {
        browser.press(" ");
        assert_eq!(browser.texts("#play"), [label]);
    }
    browser.evaluate(
        "new Promise((done) => {
            const play = document.getElementById('play');
            document.getElementById('speed').value = 40;
            play.click();
            setInterval(() => play.textContent === 'Play' && done(), 20);
        })",
    );
    assert_eq!(step(&mut browser), last);

    let backgrounds = ["light", "dark"].map(|scheme| {
        let features = json!([{ "name": "prefers-color-scheme", "value": scheme }]);
        browser.call("Emulation.setEmulatedMedia", json!({ "features": features }));
        browser.evaluate("getComputedStyle(document.body).backgroundColor")
    });
    assert_ne!(backgrounds[0], backgrounds[1]);
    assert_eq!(browser.complaints(), [Value::Null; 0]);

    browser.evaluate("console.warn('noticed')");
    assert_eq!(browser.complaints().len(), 1);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn chromium_names_stay_text() {
    let mut browser = Browser::start();
    let names = ["</script><b>bold</b>", "<!--<script>", "{{data}} &amp; /*script*/"];
    let table = format!("name,x,y\n{},0,0\n{},4,0\n{},2,3\n", names[0], names[1], names[2]);
    let folder = Folder::with(&[("p.csv", &table)]);
    let explained = folder.json("explain jarvis p.csv -o p.html");
    browser.open(&folder.path("p.html"));
    step_through(&mut browser, &explained["steps"]);
    assert_eq!(browser.texts("#panels .answer"), names);
    assert!(browser.texts("b").is_empty());
}
