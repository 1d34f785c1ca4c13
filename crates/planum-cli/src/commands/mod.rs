//! One module a command.

mod closest;
mod collide;
mod completions;
mod connect;
mod costs;
mod distance;
mod each;
mod enclose;
mod explain;
mod farthest;
mod hull;
mod inspect;
mod intersect;
mod locate;
mod measure;
mod nearest;
mod orient;
mod pair;
mod path;
mod regions;
mod relations;
mod route;
mod triangulate;
mod voronoi;

use planum_ops::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    Inspect(inspect::Args),
    Orient(orient::Args),
    Hull(hull::Args),
    Intersect(intersect::Args),
    Measure(measure::Args),
    Locate(locate::Args),
    Connect(connect::Args),
    Closest(closest::Args),
    Farthest(farthest::Args),
    Enclose(enclose::Args),
    Distance(distance::Args),
    Nearest(nearest::Args),
    Relate(relations::Relate),
    Join(relations::Join),
    Triangulate(triangulate::Args),
    Voronoi(voronoi::Args),
    Overlay(regions::Overlay),
    Dissolve(regions::Dissolve),
    Repair(regions::Repair),
    Clip(regions::Clip),
    Buffer(regions::Buffer),
    Simplify(regions::Simplify),
    InteriorPoint(regions::InteriorPoint),
    Collide(collide::Args),
    Path(path::Args),
    Costs(costs::Args),
    Route(route::Args),
    Explain(explain::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self, threads: usize) -> Result<()> {
        match self {
            Self::Inspect(args) => inspect::run(args),
            Self::Orient(args) => orient::run(args),
            Self::Hull(args) => hull::run(args, threads),
            Self::Intersect(args) => intersect::run(args),
            Self::Measure(args) => measure::run(args),
            Self::Locate(args) => locate::run(args),
            Self::Connect(args) => connect::run(args),
            Self::Closest(args) => closest::run(args),
            Self::Farthest(args) => farthest::run(args),
            Self::Enclose(args) => enclose::run(args),
            Self::Distance(args) => distance::run(args),
            Self::Nearest(args) => nearest::run(args),
            Self::Relate(args) => args.run(),
            Self::Join(args) => args.run(),
            Self::Triangulate(args) => triangulate::run(args),
            Self::Voronoi(args) => voronoi::run(args),
            Self::Overlay(args) => args.run(),
            Self::Dissolve(args) => args.run(),
            Self::Repair(args) => args.run(),
            Self::Clip(args) => args.run(),
            Self::Buffer(args) => args.run(),
            Self::Simplify(args) => args.run(),
            Self::InteriorPoint(args) => args.run(),
            Self::Collide(args) => collide::run(args),
            Self::Path(args) => path::run(args),
            Self::Costs(args) => costs::run(args),
            Self::Route(args) => route::run(args),
            Self::Explain(args) => explain::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
