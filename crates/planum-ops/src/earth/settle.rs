//! Brings the inputs of one question into one coordinate system, and tells what looks wrong with them.

use planum_io::Crs;

use super::systems::{self, Transform};
use super::{Space, unwrap};
use crate::{Error, Listener, Result, Written, text};

/// The least corner and the greatest.
pub type Bounds = [[f64; 2]; 2];

/// An input that has places.
pub trait Placed {
    fn name(&self) -> &str;
    fn space(&mut self) -> &mut Space;
    /// Calls `visit` with each place.
    fn each_place(&self, visit: &mut dyn FnMut([f64; 2]));
    /// Calls `visit` with each edge.
    fn each_edge(&self, visit: &mut dyn FnMut([[f64; 2]; 2]));
    /// Makes its places floats, and changes them all.
    fn change(&mut self, change: &dyn Fn(&[[f64; 2]]) -> Result<Vec<[f64; 2]>>) -> Result<()>;
}

/// What a user asks of the systems.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    /// That of an input which does not say.
    pub input_crs: Option<Crs>,
    /// The one to work and answer in.
    pub crs: Option<Crs>,
    pub earth: bool,
}

type Inputs<'a, 'b> = [&'a mut (dyn Placed + 'b)];

fn bounds(input: &dyn Placed) -> Option<Bounds> {
    let [mut min, mut max] = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
    input.each_place(&mut |place| {
        (min, max) = ([0, 1].map(|k| min[k].min(place[k])), [0, 1].map(|k| max[k].max(place[k])))
    });
    (min[0] <= max[0]).then_some([min, max])
}

fn overlap(a: Option<Bounds>, b: Option<Bounds>) -> bool {
    a.zip(b).is_none_or(|(a, b)| {
        (0..2).all(|axis| a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis])
    })
}

fn first_place(input: &dyn Placed, test: impl Fn([f64; 2]) -> bool) -> Option<[f64; 2]> {
    let mut first = None;
    input.each_place(&mut |place| {
        first = first.or_else(|| Some(place).filter(|&place| test(place)))
    });
    first
}

/// Afterwards they all have the same [`Space`], but for what each declares of its edges.
pub fn settle(inputs: &mut Inputs, wanted: &Wanted, listener: &dyn Listener) -> Result<()> {
    if let Some(stated) = &wanted.input_crs {
        state(inputs, stated, listener);
    }
    if inputs.len() > 1 {
        check_degrees_agree(inputs)?;
    }
    inputs.iter_mut().try_for_each(|input| check_latitudes(*input, wanted.earth, listener))?;
    fill_in(inputs, wanted, listener)?;
    let first = inputs.first_mut().and_then(|input| input.space().crs.clone());
    let target = match first {
        Some(own) if wanted.earth => Some(systems::on_wgs84(&own)),
        own => wanted.crs.clone().or(own),
    };
    if let Some(target) = &target {
        inputs
            .iter_mut()
            .try_for_each(|input| bring(*input, target, wanted.crs.is_none(), listener))?;
    }
    let is_lon_lat = wanted.earth
        || target.as_ref().map_or_else(
            || inputs.iter_mut().any(|input| input.space().is_lon_lat),
            systems::is_geographic,
        );
    if wanted.earth {
        inputs.iter_mut().try_for_each(|input| put_on_earth(*input))?;
    } else if is_lon_lat {
        inputs.iter_mut().for_each(|input| tell_of_edges(*input, listener));
    }
    if let (true, [first, second]) = (is_lon_lat, &*inputs) {
        tell_if_swapped(*first, *second, listener);
    }
    let is_pacific = wanted.earth && is_pacific(inputs);
    for space in inputs.iter_mut().map(|input| input.space()) {
        *space =
            Space { crs: target.clone(), is_lon_lat, is_earth: wanted.earth, is_pacific, ..*space };
    }
    Ok(())
}

/// A stated system is that of the inputs which show none. If all do, it overrides the last one's.
fn state(inputs: &mut Inputs, stated: &Crs, listener: &dyn Listener) {
    let is_geographic = systems::is_geographic(stated);
    let need = |space: &Space| match space {
        Space { crs: Some(_), .. } => 0,
        Space { is_lon_lat: true, .. } if !is_geographic => 1,
        _ => 2,
    };
    let needs: Vec<u8> = inputs.iter_mut().map(|input| need(input.space())).collect();
    let most = needs.iter().copied().max().unwrap_or(0);
    for (at, input) in inputs.iter_mut().enumerate().filter(|&(at, _)| needs[at] == most) {
        if most > 0 || at + 1 == needs.len() {
            if let Some(own) = input
                .space()
                .crs
                .replace(stated.clone())
                .filter(|own| !systems::are_same(own, stated))
            {
                listener.note(format!(
                    "{} declares {own}, but is taken to be in {stated}",
                    input.name()
                ));
            }
            input.space().is_lon_lat = is_geographic;
        }
    }
}

fn check_degrees_agree(inputs: &mut Inputs) -> Result<()> {
    let in_degrees = inputs.iter_mut().find_map(|input| {
        let (is_lon_lat, is_declared) = (input.space().is_lon_lat, input.space().crs.is_some());
        is_lon_lat.then(|| (input.name().to_owned(), is_declared))
    });
    let Some((name, is_declared)) = in_degrees else { return Ok(()) };
    // Small plain numbers also pass for degrees, so beside those only the sizes of map grids count.
    let sizes = if is_declared { 360.0_f64.next_up()..f64::INFINITY } else { 1e4..1e8 };
    let is_far = |[x, y]: [f64; 2]| sizes.contains(&x.abs().max(y.abs()));
    for input in inputs {
        if !input.space().is_lon_lat
            && input.space().crs.is_none()
            && first_place(*input, |place| !is_far(place)).is_none()
            && let Some(place) = first_place(*input, is_far)
        {
            return Err(Error::Input(format!(
                "{name} is in degrees, but {} cannot be, with a point at {}; give its system with --input-crs",
                input.name(),
                text::point(place)
            )));
        }
    }
    Ok(())
}

fn is_off([x, y]: [f64; 2]) -> bool {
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

fn check_latitudes(input: &mut dyn Placed, is_earth: bool, listener: &dyn Listener) -> Result<()> {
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

/// Gives a system to each input that has none, where one is needed.
fn fill_in(inputs: &mut Inputs, wanted: &Wanted, listener: &dyn Listener) -> Result<()> {
    let declared = (0..inputs.len()).find_map(|at| Some((inputs[at].space().crs.clone()?, at)));
    let any_lon_lat = declared.is_none() && inputs.iter_mut().any(|input| input.space().is_lon_lat);
    for at in 0..inputs.len() {
        let Space { crs: None, is_lon_lat, .. } = *inputs[at].space() else { continue };
        let name = inputs[at].name().to_owned();
        // It cannot share a projection if it would pass for degrees, and lies nowhere near.
        let is_astray = |(crs, other): &&(Crs, usize)| {
            !systems::is_geographic(crs) && {
                let own = bounds(inputs[at]);
                (is_lon_lat || own.is_some_and(|corners| !corners.into_iter().any(is_off)))
                    && !overlap(own, bounds(inputs[*other]))
            }
        };
        let is_astray = declared.as_ref().filter(is_astray).is_some();
        inputs[at].space().crs = match &declared {
            Some((crs, _)) if !(is_astray && (is_lon_lat || wanted.earth)) => {
                if is_astray || wanted.crs.is_some() || wanted.earth && !systems::is_geographic(crs)
                {
                    let crs = systems::identified(crs);
                    listener.note(format!("{name} declares no coordinate system, and is taken to be in {crs}; --input-crs states another"));
                }
                Some(crs.clone())
            }
            _ if wanted.earth => Some(systems::wgs84()),
            None if wanted.crs.is_none() => None,
            _ if is_lon_lat || any_lon_lat => {
                listener.note(format!(
                    "{name}: took its degrees for WGS 84; --input-crs states another system"
                ));
                Some(systems::wgs84())
            }
            _ => {
                return Err(Error::Input(format!(
                    "{name} declares no coordinate system; give it with --input-crs"
                )));
            }
        };
    }
    Ok(())
}

/// Changes an input that declares another system into `target`. Unless that `is_told`, only a doubt is.
pub fn bring(
    input: &mut dyn Placed,
    target: &Crs,
    is_told: bool,
    listener: &dyn Listener,
) -> Result<()> {
    let Some(own) = input.space().crs.clone().filter(|own| !systems::are_same(own, target)) else {
        return Ok(());
    };
    let name = input.name().to_owned();
    let [from, to] = [&own, target].map(systems::identified);
    let refuse = |cause: String| {
        Error::Input(format!("{name} cannot be brought from {from} into {to}: {cause}"))
    };
    let transform = Transform::new(&own, target).map_err(refuse)?;
    input.change(&|places| {
        let changed = super::map(places, |&place| transform.apply(place).ok_or(place))
            .into_iter()
            .collect::<Result<_, _>>();
        changed.map_err(|place| {
            refuse(format!(
                "{} is outside what they cover; --crs chooses another system",
                text::point(place)
            ))
        })
    })?;
    let space = input.space();
    (space.crs, space.is_lon_lat) = (Some(target.clone()), systems::is_geographic(target));
    if is_told {
        listener.note(format!("{name}: brought from {from} into {to}"));
    }
    transform.remark.iter().for_each(|remark| listener.note(format!("{name}: {remark}")));
    Ok(())
}

fn put_on_earth(input: &mut dyn Placed) -> Result<()> {
    input.space().is_lon_lat = true;
    check_latitudes(input, true, &crate::Quiet)?;
    input.change(&|places| match places
        .iter()
        .position(|place| place.iter().any(|value| value.is_nan()))
    {
        Some(index) => Err(planum::Error::NonFinite { index }.into()),
        None => Ok(places.to_vec()),
    })
}

fn tell_of_edges(input: &mut dyn Placed, listener: &dyn Listener) {
    let mut first = None;
    // A whole turn is written on purpose, as in a box round the world.
    let is_jump =
        |edge: &[[f64; 2]; 2]| unwrap::jumps(*edge) && (edge[0][0] - edge[1][0]).abs() < 360.0;
    input.each_edge(&mut |edge| first = first.or_else(|| Some(edge).filter(is_jump)));
    if let Some([from, to]) = first.map(|edge| edge.map(text::point)) {
        listener.note(format!("{}: the edge from {from} to {to} seems to cross the antimeridian, but goes the long way round; --earth takes the short way", input.name()));
    }
    if input.space().has_spherical_edges {
        listener.note(format!("{} declares spherical edges, but they are taken as straight in degrees; --earth follows them", input.name()));
    }
}

fn tell_if_swapped(first: &dyn Placed, second: &dyn Placed, listener: &dyn Listener) {
    let [own, other] = [bounds(first), bounds(second)];
    if !overlap(own, other) && overlap(own, other.map(|corners| corners.map(|[x, y]| [y, x]))) {
        listener.note(format!("{} and {} lie apart, but would not if one had its columns swapped; longitude comes first", first.name(), second.name()));
    }
}

/// Whether the longitudes span less from 0 to 360 than they do as written, and no more than a hemisphere and a half.
fn is_pacific(inputs: &Inputs) -> bool {
    let mut spans = [[f64::MAX, f64::MIN]; 2];
    for input in inputs {
        input.each_place(&mut |[x, _]| {
            for (span, x) in spans.iter_mut().zip([x, x.rem_euclid(360.0)]) {
                *span = [x.min(span[0]), x.max(span[1])];
            }
        });
    }
    let [written, turned] = spans.map(|[west, east]| east - west);
    written > 180.0 && turned < written.min(270.0)
}
