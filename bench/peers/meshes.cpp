// CGAL's Delaunay triangulations, on its fastest kernel with exact predicates. A range is sorted as it is inserted.
#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <memory>
#include <unordered_map>

#include "harness.hpp"

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Delaunay = CGAL::Delaunay_triangulation_2<Kernel>;
using Constrained = CGAL::Constrained_Delaunay_triangulation_2<Kernel>;

// The number of the triangles that are kept, and their total perimeter.
template <class Mesh, class Keep>
std::vector<double> summary(const Mesh& mesh, Keep keep) {
    double count = 0, perimeter = 0;
    for (const auto face : mesh.finite_face_handles()) {
        if (!keep(face)) continue;
        ++count;
        for (int k = 0; k < 3; ++k) perimeter += std::sqrt(mesh.segment(face, k).squared_length());
    }
    return {count, perimeter};
}

int main(int argc, char** argv) {
    const Job job(argc, argv);
    const auto& values = job.inputs.at(0);
    std::vector<Kernel::Point_2> points;
    for (std::size_t i = 0; i < values.size(); i += 2) points.emplace_back(values[i], values[i + 1]);

    if (job.algorithm == "Delaunay") {
        job.report([&] { return std::make_unique<Delaunay>(points.begin(), points.end()); },
                   [](const auto& mesh) { return summary(*mesh, [](auto) { return true; }); });
        return 0;
    }
    std::vector<std::pair<std::size_t, std::size_t>> edges;
    for (std::size_t i = 0; i < points.size(); ++i) edges.emplace_back(i, (i + 1) % points.size());
    const auto constrained = [&] {
        auto mesh = std::make_unique<Constrained>();
        mesh->insert_constraints(points.begin(), points.end(), edges.begin(), edges.end());
        return mesh;
    };
    // Finding the inside is off its clock.
    job.report(constrained, [](const auto& mesh) {
        std::unordered_map<Constrained::Face_handle, bool> inside;
        std::vector<Constrained::Face_handle> pending{mesh->infinite_face()};
        inside[pending.back()] = false;
        while (!pending.empty()) {
            const auto face = pending.back();
            pending.pop_back();
            for (int k = 0; k < 3; ++k) {
                const bool is_inside = inside[face] != face->is_constrained(k);
                if (inside.emplace(face->neighbor(k), is_inside).second) pending.push_back(face->neighbor(k));
            }
        }
        return summary(*mesh, [&](auto face) { return inside[face]; });
    });
}
