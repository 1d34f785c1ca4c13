//! The web pages: the player, and the index of the gallery.

use serde_json::json;

use crate::film::{Film, Form, Mark, Role};
use crate::{Algorithm, Explanation};

const STYLE: &str = include_str!("style.css");

pub(crate) fn player(Explanation { algorithm, film }: &Explanation) -> String {
    let story = algorithm.0;
    let data = json!({
        "code": story.code,
        "legend": story.legend,
        "size": film.view.size,
        "ticks": ([0, 1].map(|axis| if film.has_axes { film.view.ticks(axis) } else { Vec::new() })),
        "counters": film.counters,
        "marks": film.marks,
        "frames": film.frames,
    });
    // The data comes last, so that nothing in a name is taken for a placeholder. With no `<` in it,
    // nothing can end its element.
    include_str!("player.html")
        .replace("{{title}}", &escaped(story.title))
        .replace("{{idea}}", &escaped(story.idea))
        .replace("{{cost}}", &escaped(story.cost))
        .replace("/*style*/", STYLE)
        .replace("/*script*/", concat!(include_str!("picture.js"), include_str!("player.js")))
        .replace("{{data}}", &data.to_string().replace('<', "\\u003c"))
}

/// A page that shows every algorithm's example in small, and links to `NAME.html` beside it.
///
/// ```
/// assert!(planum_explain::gallery_html().contains(r#"href="graham.html""#));
/// ```
pub fn gallery_html() -> String {
    let all: Vec<_> = Algorithm::all().collect();
    let families = all.chunk_by(|a, b| a.family() == b.family()).map(|family| {
        let cards: String = family.iter().map(|&algorithm| card(algorithm)).collect();
        format!("<h2>{}</h2>\n<div class=\"cards\">\n{cards}</div>\n", escaped(family[0].family()))
    });
    include_str!("gallery.html")
        .replace("/*style*/", STYLE)
        .replace("{{families}}", &families.collect::<String>())
}

fn card(algorithm: Algorithm) -> String {
    let Film { view, marks, frames, .. } = algorithm.example().film;
    // Late in the run, the picture shows the method and most of the answer.
    let frame = frames.len() * 2 / 3;
    let is_seen = |mark: &&Mark| (mark.from..mark.until.unwrap_or(usize::MAX)).contains(&frame);
    let paths: String = marks.iter().filter(is_seen).filter_map(thumbnail_path).collect();
    let [width, height] = view.size.map(|side| side + 120.0);
    let story = algorithm.0;
    let [title, idea, cost] = [story.title, story.idea, story.cost].map(escaped);
    format!(
        "<a class=\"card\" href=\"{}.html\"><svg aria-hidden=\"true\" viewBox=\"-60 {} {width} {height}\">\
         {paths}</svg><h3>{title}</h3><p>{idea}</p><p class=\"cost\">{cost}</p></a>\n",
        algorithm.name(),
        60.0 - height,
    )
}

fn thumbnail_path(Mark { shape, role, .. }: &Mark) -> Option<String> {
    let points: Vec<_> = shape.points.iter().map(|[x, y]| format!("{x} {}", -y)).collect();
    let (class, path) = match shape.form {
        Form::Area => ("area", format!("M{}Z", points.join("L"))),
        Form::Line | Form::Arrow => ("line", format!("M{}", points.join("L"))),
        Form::Dot => ("dot", format!("M{}h0", points.join("h0M"))),
        Form::Label | Form::Note => return None,
    };
    Some(format!("<path class=\"{class} {}\" d=\"{path}\"/>", class_of(*role)))
}

fn class_of(role: Role) -> String {
    format!("{role:?}").to_ascii_lowercase()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
