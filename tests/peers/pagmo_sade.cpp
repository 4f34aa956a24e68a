// Runs pagmo's sade, with 50 members and no stop but the budget, on an objective that the caller computes.
// usage: pagmo_sade DIMENSION RADIUS EVALUATIONS SEED
// Points go to standard output and values come from standard input, as raw doubles.
#include <cstdio>
#include <cstdlib>

#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

using namespace pagmo;

struct piped {
    unsigned dimension = 1;
    double radius = 1;
    vector_double fitness(const vector_double &x) const
    {
        double value;
        std::fwrite(x.data(), sizeof(double), x.size(), stdout);
        std::fflush(stdout);
        if (std::fread(&value, sizeof value, 1, stdin) != 1) std::exit(0);
        return {value};
    }
    std::pair<vector_double, vector_double> get_bounds() const
    {
        return {vector_double(dimension, -radius), vector_double(dimension, radius)};
    }
};

int main(int argc, char **argv)
{
    if (argc != 5) return std::fprintf(stderr, "usage: pagmo_sade DIMENSION RADIUS EVALUATIONS SEED\n"), 2;
    const unsigned size = 50, dimension = std::atoi(argv[1]), budget = std::atoi(argv[3]), seed = std::atoi(argv[4]);
    algorithm{sade{budget / size - 1, 2, 1, 0, 0, false, seed}}.evolve(population{piped{dimension, std::atof(argv[2])}, size, seed});
}
