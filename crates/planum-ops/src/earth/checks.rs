//! What looks wrong with coordinates that should be degrees.

use super::placed::{Inputs, Placed, bounds, first_place, overlap};
use super::unwrap;
use crate::{Error, Listener, Result, Written, text};

pub(super) fn check_degrees_agree(inputs: &mut Inputs, listener: &dyn Listener) -> Result<()> {
    let in_degrees = inputs.iter_mut().find_map(|input| {
        let (is_lon_lat, is_declared) = (input.space().is_lon_lat, input.space().crs.is_some());
        is_lon_lat.then(|| (input.name().to_owned(), is_declared))
    });
    let Some((name, is_declared)) = in_degrees else { return Ok(()) };
    // Small plain numbers also pass for degrees, so beside those only the sizes of map grids count.
    let sizes = if is_declared { 360.0_f64.next_up()..f64::INFINITY } else { 1e4..1e8 };
    let is_far = |[x, y]: [f64; 2]| sizes.contains(&x.abs().max(y.abs()));
    for input in inputs {
        let is_unknown = !input.space().is_lon_lat && input.space().crs.is_none();
        let Some(place) = is_unknown.then(|| first_place(*input, is_far)).flatten() else {
            continue;
        };
        let message = format!(
            "{name} is in degrees, but {} cannot be, with a point at {}; give its system with --input-crs",
            input.name(),
            text::point(place)
        );
        // A few such points may be stray ones in a file that is in degrees after all.
        let mut lead = 0_i64;
        input.each_place(&mut |place| lead += if is_far(place) { 1 } else { -1 });
        if lead >= 0 {
            return Err(Error::Input(message));
        }
        listener.note(message);
    }
    Ok(())
}

pub(super) fn is_off([x, y]: [f64; 2]) -> bool {
    x.abs() > 360.0 || y.abs() > 90.0
}

/// Refuses a point that a user gives as a place on the Earth, if it is none.
pub fn check_place(point: Written) -> Result<()> {
    if is_off(point.nearest()) {
        return Err(Error::Input(format!(
            "{point} is out of the range of degrees; give a longitude, then a latitude"
        )));
    }
    Ok(())
}

pub(super) fn check_latitudes(
    input: &mut dyn Placed,
    is_earth: bool,
    listener: &dyn Listener,
) -> Result<()> {
    let space = input.space();
    let is_in_degrees = space.is_lon_lat || is_earth && space.crs.is_none();
    let Some([min, max]) = is_in_degrees.then(|| bounds(input)).flatten() else { return Ok(()) };
    let [x, y] = [0, 1].map(|axis| max[axis].max(-min[axis]));
    let Some(place) = is_off([x, y]).then(|| first_place(input, is_off)).flatten() else {
        return Ok(());
    };
    let (name, place) = (input.name(), text::point(place));
    let message = match (x, y) {
        (..=90.0, ..=360.0) => format!(
            "{name}: {place} has a latitude past 90, so the columns look swapped; longitude comes first"
        ),
        (..=360.0, ..=360.0) => format!("{name}: {place} has a latitude past 90"),
        _ => format!(
            "{name}: {place} is out of the range of degrees; if it is in a projection, give that with --input-crs"
        ),
    };
    if is_earth {
        return Err(Error::Input(message));
    }
    listener.note(message);
    Ok(())
}

pub(super) fn tell_of_edges(input: &mut dyn Placed, listener: &dyn Listener) {
    let mut first = None;
    // A whole turn is written on purpose, as in a box round the world.
    let is_jump =
        |edge: &[[f64; 2]; 2]| unwrap::jumps(*edge) && (edge[0][0] - edge[1][0]).abs() < 360.0;
    input.each_edge(&mut |edge| first = first.or_else(|| Some(edge).filter(is_jump)));
    if let Some([from, to]) = first.map(|edge| edge.map(text::point)) {
        listener.note(format!("{}: the edge from {from} to {to} seems to cross the antimeridian, but is taken as straight between its coordinates; --earth takes the short way", input.name()));
    }
    if input.space().has_spherical_edges {
        listener.note(format!(
            "{} declares spherical edges, but they are taken as straight; --earth follows them",
            input.name()
        ));
    }
}

pub(super) fn tell_if_swapped(first: &dyn Placed, second: &dyn Placed, listener: &dyn Listener) {
    let [own, other] = [bounds(first), bounds(second)];
    if !overlap(own, other) && overlap(own, other.map(|corners| corners.map(|[x, y]| [y, x]))) {
        listener.note(format!("{} and {} lie apart, but would not if one had its columns swapped; longitude comes first", first.name(), second.name()));
    }
}
