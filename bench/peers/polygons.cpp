// CGAL's test of a ring for simplicity, on its fastest kernel with exact predicates.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_2_algorithms.h>

#include "harness.hpp"

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

int main(int argc, char** argv) {
    const Job job(argc, argv);
    const auto& values = job.inputs.at(0);
    std::vector<Kernel::Point_2> ring;
    for (std::size_t i = 0; i < values.size(); i += 2) ring.emplace_back(values[i], values[i + 1]);
    job.report([&] { return CGAL::is_simple_2(ring.begin(), ring.end(), Kernel()); },
               [](bool simple) { return std::vector<double>{simple ? 1.0 : 0.0}; });
}
