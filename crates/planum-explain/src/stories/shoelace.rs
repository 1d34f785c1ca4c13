//! The area of a ring.

use planum::polygon::{Step, signed_ring_area_observed};
use planum::{Coord, Result};
use serde_json::json;

use super::{BASICS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::{SIDE, View};
use crate::words::{about, brief, full};

pub static STORY: Story = Story {
    method: Method::Shoelace,
    names: &["shoelace", "area"],
    title: "The shoelace formula",
    family: BASICS,
    idea: "Add the signed triangles from the origin to each edge; what lies outside cancels.",
    cost: "O(n)",
    input: InputKind::Ring,
    sizes: 1..=200,
    code: &[
        "sum ← 0",
        "for each edge (x₁, y₁) → (x₂, y₂):",
        "  sum ← sum + (x₁·y₂ − x₂·y₁) / 2",
        "return |sum|",
    ],
    legend: &[(Role::Focus, "edge in hand"), (Role::Good, "added"), (Role::Bad, "taken away")],
};

const TERMS: &str = "Terms";
const SUM: &str = "Sum";

pub fn tell<T: Coord>(ring: &[[T; 2]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let signed = signed_ring_area_observed(ring, &mut steps)?;
    // A distant origin would shrink the ring to a speck.
    let is_near = View::around(ring, &[]).0.place([0.0; 2]).iter().all(|v| v.abs() < 2.0 * SIDE);
    let mut film = Film::of_points(ring, if is_near { &[[0.0; 2]] } else { &[] }, names);
    let (origin, all) = (film.view.place([0.0; 2]), Vec::from_iter(0..ring.len()));
    film.fix(Role::Input, film.outline(&all));
    film.fix(Role::Guide, Shape::dot(origin));
    film.fix(Role::Input, Shape::label(origin, "origin"));
    let aside = if is_near { "" } else { ", which lies outside the picture" };
    let why = format!("Each edge makes a triangle with the origin{aside}.");
    film.open(&[TERMS, SUM], &["edges"], why);

    let mut terms = Vec::new();
    for step in steps {
        let Step::Term { from, to, area, total } = step else { continue };
        let (role, effect) = match area {
            0.0 => (Role::Muted, "is in line with the origin, so it adds nothing"),
            ..0.0 => (Role::Bad, "runs clockwise about the origin, so it takes away"),
            _ => (Role::Good, "runs counter-clockwise about the origin, so it adds"),
        };
        let corners = [film.at[from], origin, film.at[to]];
        film.count(0);
        film.keep(("triangle", from), role, Shape::new(Form::Area, corners));
        film.flash(role, Shape::line(corners));
        film.flash(Role::Focus, film.through(Form::Arrow, &[from, to]));
        film.spot(Role::Focus, &[from, to]);
        terms.push((format!("{}{}", if area > 0.0 { "+" } else { "" }, brief(area)), role));
        film.list(TERMS, terms.clone());
        film.list(SUM, [(full(total), Role::Kept)]);
        let factor = |value: T| {
            if value < T::default() { format!("({})", full(value)) } else { full(value) }
        };
        let ([x1, y1], [x2, y2]) = (ring[from].map(factor), ring[to].map(factor));
        let (edge, area) = (film.names_of(&[from, to]).join(" → "), about(area));
        film.say(3, format!("{edge} {effect}: ({x1}·{y2} − {x2}·{y1}) / 2 is {area}."));
    }
    film.erase_all("triangle");
    film.spot_ring(&all);
    let winding = match signed {
        0.0 => "",
        ..0.0 => ", and the sum is negative because the ring runs clockwise",
        _ => ", and the sum is positive because the ring runs counter-clockwise",
    };
    let area = signed.abs();
    let why = format!("The area is {}{winding}.", about(area));
    Ok(film.close(4, why, vec![full(area)], json!({ "area": area, "signed_area": signed })))
}
