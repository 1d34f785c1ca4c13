//! Brings the inputs of one question into one coordinate system.

use planum_io::Crs;

use super::Space;
use super::checks::{check_degrees_agree, check_latitudes, is_off, tell_if_swapped, tell_of_edges};
use super::placed::{Inputs, Placed, bounds, overlap};
use super::systems::{self, Transform};
use crate::{Error, Listener, Result, text};

/// What a user asks of the systems.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    /// That of an input which does not say.
    pub input_crs: Option<Crs>,
    /// The one to work and answer in.
    pub crs: Option<Crs>,
    pub earth: bool,
}

/// Afterwards they all have the same [`Space`], but for what each declares of its edges.
pub fn settle(inputs: &mut Inputs, wanted: &Wanted, listener: &dyn Listener) -> Result<()> {
    if let Some(stated) = &wanted.input_crs {
        state(inputs, stated, listener);
    }
    if inputs.len() > 1 {
        check_degrees_agree(inputs, listener)?;
    }
    inputs.iter_mut().try_for_each(|input| check_latitudes(*input, wanted.earth, listener))?;
    fill_in(inputs, wanted, listener)?;
    let first = inputs.first_mut().and_then(|input| input.space().crs.clone());
    let target = match first {
        Some(own) if wanted.earth => Some(systems::on_wgs84(&own)),
        own => wanted.crs.clone().or(own),
    };
    // Edges are judged in degrees: before a projection, or else after the change.
    let is_projected = target.as_ref().is_some_and(|target| !systems::is_geographic(target));
    for input in inputs.iter_mut().filter(|_| is_projected) {
        if input.space().crs.as_ref().is_some_and(systems::is_geographic) {
            tell_of_edges(*input, listener);
        }
    }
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
    space.has_spherical_edges &= space.is_lon_lat;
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
