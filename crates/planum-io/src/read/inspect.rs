//! How a file is read, for one who does not know what is in it.

use super::network::{Map, open_map};
use super::stream::Stream;
use crate::base::error::Error;
use crate::base::input::Input;
use crate::base::note::Note;
use crate::base::options::{ReadOptions, Want};
use crate::formats::network::links::Links;
use crate::model::features::Features;

/// What [`inspect`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// The name of the format.
    pub format: &'static str,
    /// What it has: `feature`, `point`, `segment`, `moving segment`, `edge` or `cell`.
    pub item: &'static str,
    /// How many of those.
    pub count: usize,
    /// Each row as a feature, with a null geometry if it has none. Formats of nothing but numbered
    /// arcs or cells give none.
    pub features: Option<Features>,
    /// Each column or property, with what it is taken for: `x`, `y`, `x1` and so on, `x,y` or `y,x`,
    /// `geometry`, `name`, `from`, `to`, `weight`, `reverse weight`, `direction` or `attribute`.
    pub columns: Vec<(String, &'static str)>,
    /// What was assumed.
    pub notes: Vec<Note>,
}

/// Reads a file as the first of these that it can be: a network with named ends, points or shapes,
/// segments, moving segments, or any other network.
///
/// # Errors
/// If it is none of them. The error is that of reading it as points or shapes.
///
/// ```
/// use planum_io::{Input, ReadOptions, inspect};
///
/// let found = inspect(Input::bytes("towns.csv", "town,lat,lon\nOslo,59.9,10.7\n"), &ReadOptions::default())?;
/// assert_eq!((found.format, found.item, found.count), ("csv", "point", 1));
/// assert_eq!(found.columns.iter().map(|column| column.1).collect::<Vec<_>>(), ["name", "y", "x"]);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn inspect(input: Input, options: &ReadOptions) -> Result<Inspection, Error> {
    let (again, options) =
        (input.replayer()?, &ReadOptions { keep_empty: true, ..options.clone() });
    let shapes = rows::<2>(again()?, Want::Shapes, options);
    let features = shapes.as_ref().ok().and_then(|found| found.features.as_ref());
    let is_unstated = options.columns.is_empty();
    if features.is_some_and(|features| !(is_unstated && Links::new(features).has_named_ends())) {
        return shapes;
    }
    let network = || network(again().ok()?, options);
    match shapes {
        Ok(shapes) => Ok(network().unwrap_or(shapes)),
        Err(error) if error.io_kind.is_some() || error.cause.contains("--max-unpacked") => {
            Err(error)
        }
        Err(error) if !is_about_layout(&error) => {
            network().filter(|found| found.features.is_none()).ok_or(error)
        }
        Err(error) => {
            let (plain, other): (Vec<_>, Vec<_>) =
                network().into_iter().partition(Inspection::is_plain_network);
            let segments = || rows::<4>(again().ok()?, Want::Rows(4), options).ok();
            let moving = || rows::<8>(again().ok()?, Want::Rows(8), options).ok();
            // Three bare numbers are as likely a point with a height as an edge with a weight.
            let is_ambiguous = error.cause.contains("choose");
            let other = || other.into_iter().next().filter(|_| !is_ambiguous);
            plain.into_iter().next().or_else(segments).or_else(moving).or_else(other).ok_or(error)
        }
    }
}

/// A limit or a bad row is no sign of another layout.
pub(super) fn is_about_layout(error: &Error) -> bool {
    ["--columns", "coordinates", "columns are needed", "shape is", "needs 2 numbers"]
        .iter()
        .any(|word| error.cause.contains(word))
}

fn rows<const N: usize>(
    input: Input,
    want: Want,
    options: &ReadOptions,
) -> Result<Inspection, Error> {
    let name = input.name().to_owned();
    of_stream(&name, Stream::<N>::new(input, want, false, options)?, options)
}

pub(super) fn of_stream<const N: usize>(
    name: &str,
    stream: Stream<N>,
    options: &ReadOptions,
) -> Result<Inspection, Error> {
    let (format, rows) = (stream.format(), stream.collect(options)?);
    let features = rows.into_features(true).map_err(|fault| fault.in_file(name))?;
    let roles = features.attributes.header.roles.clone();
    let is_table = roles.first().is_some_and(|role| role.1 != "geometry");
    let (format, item) = (
        features.attributes.dialect.unwrap_or(format.name()),
        match N {
            2 if is_table => "point",
            2 => "feature",
            4 => "segment",
            _ => "moving segment",
        },
    );
    Ok(Inspection::new(
        format,
        item,
        features.len(),
        features.notes().to_vec(),
        Some(features),
        &roles,
    ))
}

fn network(input: Input, options: &ReadOptions) -> Option<Inspection> {
    match open_map(input, options, None).ok()? {
        (format, Map::Edges(mut list)) => {
            let features = list.features.take();
            Some(Inspection::new(
                format,
                "edge",
                list.edges.len(),
                list.notes().to_vec(),
                features,
                &list.roles,
            ))
        }
        (format, Map::Grid(grid)) => {
            Some(Inspection::new(format, "cell", grid.free.len(), Vec::new(), None, &[]))
        }
        _ => None,
    }
}

impl Inspection {
    fn new(
        format: &'static str,
        item: &'static str,
        count: usize,
        notes: Vec<Note>,
        features: Option<Features>,
        roles: &[(usize, &'static str)],
    ) -> Self {
        let columns = features.as_ref().map(|features| {
            let (header, links) = (&features.attributes.header, Links::new(features));
            let names = links.names();
            let ranks = names.iter().map(|name| crate::base::names::name_rank(name));
            let ranked = ranks.zip(0..).filter_map(|(rank, column)| Some((rank?, column))).min();
            let name =
                header.name.or(ranked.filter(|_| header.names.is_none()).map(|(_, column)| column));
            let role = |column| {
                let found = roles.iter().chain(&header.roles).find(|role| role.0 == column);
                found.map_or(if name == Some(column) { "name" } else { "attribute" }, |role| role.1)
            };
            names.into_iter().zip((0..).map(role)).collect()
        });
        Self { format, item, count, features, columns: columns.unwrap_or_default(), notes }
    }

    fn is_plain_network(&self) -> bool {
        self.features.as_ref().is_none_or(|features| Links::new(features).has_named_ends())
    }
}
