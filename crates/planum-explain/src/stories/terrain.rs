//! The grids and graphs on which a search is run and drawn.

use std::f64::consts::TAU;

use planum::path::grid::{Cell, Grid};
use planum::path::{Algorithm, Graph, Options, Step, Surface};
use planum::{Coord, Result};
use serde_json::json;

use super::search::Run;
use crate::film::{Film, Form, Role, Shape};
use crate::view::between;
use crate::words::brief;

const MOST_WEIGHTS_SHOWN: usize = 120;
/// Weights that are the arcs' lengths say little that the picture does not.
const MOST_LENGTHS_SHOWN: usize = 20;

pub fn grid(algorithm: Algorithm, width: usize, free: &[bool], ends: [Cell; 2]) -> Result<Film> {
    let height = free.len().checked_div(width).unwrap_or(0);
    let grid = Grid::new(width, height, free)?;
    let (options, mut steps) = (Options::new(), Vec::new());
    let number = |[x, y]: Cell| y * width + x;
    let mut record = |step| {
        steps.extend(match step {
            Step::Push { node, parent, cost, priority } => {
                Some(Step::Push { node: number(node), parent: parent.map(number), cost, priority })
            }
            Step::Pop { node, cost } => Some(Step::Pop { node: number(node), cost }),
            Step::Skip { node, parent, cost } => {
                Some(Step::Skip { node: number(node), parent: number(parent), cost })
            }
            _ => None,
        });
    };
    let [start, goal] = ends;
    let search =
        grid.searcher().search_observed(start, goal, options.algorithm(algorithm), &mut record)?;
    let dijkstra = grid.search(start, goal, options.algorithm(Algorithm::Dijkstra))?;

    let cells = (0..free.len()).map(|cell| [cell % width, cell / width]);
    let centres: Vec<_> = cells.clone().map(|[x, y]| [x as f64, -(y as f64)]).collect();
    let (right, bottom) = (width as f64 - 0.5, 0.5 - height as f64);
    let names = cells.map(|[x, y]| format!("({x}, {y})")).collect();
    let mut film = Film::new(&centres, &[[-0.5, 0.5], [right, bottom]], names);
    film.has_axes = false;
    let half = film.view.length(0.47);
    let squares: Vec<_> = (film.at.iter())
        .map(|&[x, y]| Shape::rectangle([x - half, y - half], [x + half, y + half]))
        .collect();
    for (cell, square) in squares.iter().enumerate() {
        let role = if free[cell] { Role::Input } else { Role::Wall };
        film.fix(role, square.clone().saying(film.name(cell)));
    }
    let path = search.path();
    let run = Run {
        algorithm,
        squares,
        ends: ends.map(number),
        path: path.map(|path| (path.nodes.iter().copied().map(number).collect(), path.cost)),
        listed_path: json!(path.map_or(&[][..], |path| &path.nodes)),
        expanded: search.expanded,
        dijkstra: (dijkstra.expanded, dijkstra.path().map(|path| path.cost)),
    };
    Ok(run.tell(film, &steps))
}

pub fn graph<T: Coord>(
    algorithm: Algorithm,
    nodes: usize,
    arcs: &[(usize, usize, f64)],
    places: &[[T; 2]],
    [start, goal]: [usize; 2],
    names: &[String],
) -> Result<Film> {
    let mut graph = Graph::new(nodes, arcs)?;
    let mut film = if places.is_empty() {
        let angles = (0..nodes).map(|node| TAU * node as f64 / nodes as f64);
        let circle: Vec<_> = angles.map(|angle| [-angle.cos(), angle.sin()]).collect();
        let mut film = Film::of_points(&circle, &[], names);
        // These places are made up, so no tooltip gives their coordinates.
        let dots = film.marks.iter_mut().filter(|mark| mark.shape.form == Form::Dot);
        dots.zip(&film.names).for_each(|(mark, name)| mark.shape.text.clone_from(name));
        film
    } else {
        graph = graph.with_places(places, Surface::Plane)?;
        Film::of_points(places, &[], names)
    };
    film.has_axes = false;
    let (options, mut steps) = (Options::new(), Vec::new());
    let search =
        graph.searcher().search_observed(start, goal, options.algorithm(algorithm), &mut steps)?;
    let dijkstra = graph.search(start, goal, options.algorithm(Algorithm::Dijkstra))?;

    let is_length = |&(from, to, weight): &(usize, usize, f64)| {
        !places.is_empty() && planum::distance(places[from], places[to]) == Ok(weight)
    };
    let most_shown =
        if arcs.iter().all(is_length) { MOST_LENGTHS_SHOWN } else { MOST_WEIGHTS_SHOWN };
    for &(from, to, weight) in arcs {
        let is_two_way = arcs.contains(&(to, from, weight));
        if is_two_way && from > to {
            continue;
        }
        let (form, share) = if is_two_way { (Form::Line, 0.5) } else { (Form::Arrow, 0.65) };
        film.fix(Role::Muted, film.through(form, &[from, to]));
        if arcs.len() <= most_shown {
            let at = between(film.at[from], film.at[to], share);
            film.fix(Role::Muted, Shape::new(Form::Note, [at]).saying(brief(weight)));
        }
    }
    let path = search.path();
    let run = Run {
        algorithm,
        squares: Vec::new(),
        ends: [start, goal],
        path: path.map(|path| (path.nodes.clone(), path.cost)),
        listed_path: json!(path.map_or(&[][..], |path| &path.nodes)),
        expanded: search.expanded,
        dijkstra: (dijkstra.expanded, dijkstra.path().map(|path| path.cost)),
    };
    Ok(run.tell(film, &steps))
}
