// CGAL's two smallest circles, on doubles. Min_sphere_of_spheres_d is the one that its manual recommends for speed.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Min_circle_2.h>
#include <CGAL/Min_circle_2_traits_2.h>
#include <CGAL/Min_sphere_of_points_d_traits_2.h>
#include <CGAL/Min_sphere_of_spheres_d.h>

#include "harness.hpp"

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

int main(int argc, char** argv) {
    const Job job(argc, argv);
    const auto& values = job.inputs.at(0);
    std::vector<Kernel::Point_2> points;
    for (std::size_t i = 0; i < values.size(); i += 2) points.emplace_back(values[i], values[i + 1]);

    const auto radius = [&] {
        if (job.algorithm == "Min_circle_2") {
            const CGAL::Min_circle_2<CGAL::Min_circle_2_traits_2<Kernel>> found(points.begin(), points.end(), true);
            return std::sqrt(found.circle().squared_radius());
        }
        using Traits = CGAL::Min_sphere_of_points_d_traits_2<Kernel, double>;
        return CGAL::Min_sphere_of_spheres_d<Traits>(points.begin(), points.end()).radius();
    };
    job.report(radius, [](double found) { return std::vector<double>{found}; });
}
