//! The Voronoi diagram, as the dual of the Delaunay triangulation.

use planum::{Coord, Error, Result, delaunay, voronoi};
use serde_json::json;

use super::delaunay::{flash_circle, title};
use super::{MESHES, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::{FAR, between, circumcircle};
use crate::words::counted;

pub static STORY: Story = Story {
    method: Method::Voronoi,
    names: &["voronoi", "voronoi-dual"],
    title: "Voronoi as the dual of Delaunay",
    family: MESHES,
    idea: "The centre of each Delaunay triangle's circle is a Voronoi vertex, and each Delaunay edge has a Voronoi edge across it.",
    cost: "O(n), after the triangulation",
    input: InputKind::Points,
    sizes: 3..=100,
    code: &[
        "find the Delaunay triangles",
        "for each triangle, mark the centre of its circle",
        "for each edge between two, join their centres",
        "for each edge of the hull, draw a ray outwards",
        "return the cells",
    ],
    legend: &[
        (Role::Muted, "Delaunay edge"),
        (Role::Guide, "circle"),
        (Role::Kept, "Voronoi"),
        (Role::Focus, "in hand"),
    ],
};

const CENTRES: &str = "Triangles with a centre";

pub fn tell<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let (mesh, cells) = (delaunay::triangulate(points)?, voronoi::cells(points)?);
    if mesh.triangles().is_empty() {
        return Err(Error::AllCollinear);
    }
    let mut film = Film::of_points(points, cells.vertices(), names);
    film.open(
        &[CENTRES],
        &["vertices", "edges"],
        "The aim is, for each point, the part of the plane that is nearest to it.",
    );
    mesh.edges().for_each(|ends| {
        film.fix(Role::Muted, film.through(Form::Line, &ends.map(|end| end as usize)))
    });
    film.say(1, "Two cells share an edge only if their points share a Delaunay edge.");
    let triangles: Vec<_> =
        mesh.triangles().iter().map(|corners| corners.map(|corner| corner as usize)).collect();
    let (mut centres, mut done) = (Vec::new(), Vec::new());
    for &corners in &triangles {
        centres.push(circumcircle(corners.map(|corner| film.at[corner])).map(|circle| circle.0));
        centres
            .last()
            .into_iter()
            .flatten()
            .for_each(|&centre| film.fix(Role::Kept, Shape::dot(centre)));
        flash_circle(&mut film, corners);
        film.flash(Role::Focus, film.through(Form::Area, &corners));
        film.count(0);
        done.push((title(&film, &corners), Role::Kept));
        film.list(CENTRES, done.clone());
        film.say(
            2,
            format!(
                "The centre of {} is equally far from all three, and no point is nearer.",
                title(&film, &corners)
            ),
        );
    }
    for (triangle, corner) in
        (0..triangles.len()).flat_map(|triangle| [0, 1, 2].map(|corner| (triangle, corner)))
    {
        let (edge, across) = (
            [1, 2].map(|step| triangles[triangle][(corner + step) % 3]),
            mesh.neighbours(triangle)[corner],
        );
        if across.is_some_and(|other| (other as usize) < triangle) {
            continue;
        }
        // The ray of an edge of the hull runs along its bisector.
        let [a, b] = edge.map(|end| film.at[end]);
        let (middle, length) = (between(a, b, 0.5), (b[0] - a[0]).hypot(b[1] - a[1]).max(1e-9));
        let far = |reach: f64| {
            [middle[0] + (b[1] - a[1]) / length * reach, middle[1] - (b[0] - a[0]) / length * reach]
        };
        let ends =
            [centres[triangle], across.map_or(Some(far(FAR)), |other| centres[other as usize])];
        if let [Some(from), Some(to)] = ends {
            film.fix(Role::Kept, Shape::line([from, to]));
            film.flash(Role::Focus, Shape::line([from, to]));
        }
        film.flash(Role::Focus, film.through(Form::Line, &edge));
        film.count(1);
        let pair = film.names_of(&edge).join(" and ");
        match across {
            Some(_) => film.say(
                3,
                format!(
                    "Between these two centres, {pair} are the nearest points, and equally near."
                ),
            ),
            None => film
                .say(4, format!("{pair} are neighbours on the hull, so their border never ends.")),
        }
    }
    let rings: Vec<Vec<_>> = cells.iter().map(|cell| cell.vertices().to_vec()).collect();
    rings.iter().for_each(|ring| {
        film.flash(Role::Answer, Shape::line(ring.iter().map(|&vertex| film.view.place(vertex))))
    });
    let shown: Vec<_> = (0..rings.len())
        .filter(|&site| !rings[site].is_empty())
        .map(|site| film.name(site))
        .collect();
    let why = format!("Cut to a box, the {} tile it.", counted(shown.len(), "cell"));
    Ok(film.close(5, why, shown, json!({ "cells": rings })))
}
