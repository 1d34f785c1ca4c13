// CGAL's surface sweep, which needs exact constructions: the points where segments meet.
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Surface_sweep_2_algorithms.h>

#include "harness.hpp"

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Points = std::vector<Kernel::Point_2>;

int main(int argc, char** argv) {
    const Job job(argc, argv);
    const auto& v = job.inputs.at(0);
    std::vector<CGAL::Arr_segment_traits_2<Kernel>::Curve_2> segments;
    for (std::size_t i = 0; i < v.size(); i += 4)
        segments.emplace_back(Kernel::Point_2(v[i], v[i + 1]), Kernel::Point_2(v[i + 2], v[i + 3]));

    const auto sweep = [&] {
        Points points;
        CGAL::compute_intersection_points(segments.begin(), segments.end(), std::back_inserter(points));
        return points;
    };
    job.report(sweep, [](const Points& points) { return std::vector<double>{double(points.size())}; });
}
