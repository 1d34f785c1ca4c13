// CGAL's hulls, on its fastest kernel with exact predicates.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/ch_bykat.h>
#include <CGAL/ch_graham_andrew.h>
#include <CGAL/convex_hull_2.h>

#include "harness.hpp"

using Points = std::vector<CGAL::Exact_predicates_inexact_constructions_kernel::Point_2>;

int main(int argc, char** argv) {
    const Job job(argc, argv);
    const auto& values = job.inputs.at(0);
    Points points;
    for (std::size_t i = 0; i < values.size(); i += 2) points.emplace_back(values[i], values[i + 1]);

    const auto hull = [&] {
        Points corners;
        const auto out = std::back_inserter(corners);
        if (job.algorithm == "default") CGAL::convex_hull_2(points.begin(), points.end(), out);
        else if (job.algorithm == "Andrew") CGAL::ch_graham_andrew(points.begin(), points.end(), out);
        else if (job.algorithm == "Bykat") CGAL::ch_bykat(points.begin(), points.end(), out);
        else throw std::invalid_argument("no algorithm " + job.algorithm);
        return corners;
    };
    job.report(hull, [](const Points& corners) {
        std::vector<double> flat;
        for (const auto& corner : corners) flat.insert(flat.end(), {corner.x(), corner.y()});
        return flat;
    });
}
