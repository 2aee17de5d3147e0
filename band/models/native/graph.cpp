// Building the graph, and distances to and from every node.
#include "graph.hpp"

#include <map>
#include <queue>

namespace {

// The arcs by one of their ends, for plain Dijkstra searches toward the other.
class Adjacency {
   public:
    Adjacency(const Network &net, const Arcs &arcs, const int *near, const int *far)
        : first_(net.nodes + 1), arcs_(arcs.size()), far_(far) {
        for (int arc : arcs) ++first_[near[arc] + 1];
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        std::vector<int> next = first_;
        for (int arc : arcs) arcs_[next[near[arc]]++] = arc;
    }

    template <class Cost>
    void distances(int origin, Cost cost, double *distance) const {
        std::fill_n(distance, first_.size() - 1, kInfinity);
        std::priority_queue<std::pair<double, int>> queue;
        queue.push({distance[origin] = 0.0, origin});
        while (!queue.empty()) {
            const auto [negated, node] = queue.top();
            queue.pop();
            if (-negated > distance[node]) continue;
            for (int i = first_[node]; i < first_[node + 1]; ++i) {
                const int arc = arcs_[i], other = far_[arc];
                if (distance[other] <= distance[node]) continue;
                const double reached = distance[node] + cost(arc);
                if (reached < distance[other]) queue.push({-(distance[other] = reached), other});
            }
        }
    }

   private:
    std::vector<int> first_, arcs_;
    const int *far_;
};

Approach approach(const Network &net, const Adjacency &entering, int sink) {
    const auto least = [&](int arc) {
        return *std::min_element(net.energies(arc), net.energies(arc) + net.postures);
    };
    Approach way;
    way.to_go.resize(net.nodes);
    entering.distances(sink, least, way.to_go.data());
    std::vector<double> hops(net.nodes);
    entering.distances(sink, [](int) { return 1.0; }, hops.data());
    for (double count : hops) way.hops_to_go.push_back(std::min<double>(count, net.nodes));
    for (int node = 0, arc = 0; node < net.nodes; ++node) {
        way.first.push_back(way.steps.size());
        for (; arc < net.arcs && net.tail[arc] == node; ++arc) {
            const double beyond = way.to_go[net.head[arc]];
            if (beyond == kInfinity) continue;
            const double detour = std::max(0.0, least(arc) + beyond - way.to_go[node]);
            way.steps.push_back({net.head[arc], arc, detour});
        }
        std::stable_sort(way.steps.begin() + way.first.back(), way.steps.end(),
                         [](const Step &a, const Step &b) { return a.detour < b.detour; });
    }
    way.first.push_back(way.steps.size());
    return way;
}

}  // namespace

// The deadline comes in as seconds from now.
BAND_API Graph *band_graph_new(const Network *net) {
    Graph *graph = new Graph{*net, {}, {}};
    graph->net.deadline += Network::seconds();
    Arcs all(net->arcs);
    std::iota(all.begin(), all.end(), 0);
    const Adjacency entering(*net, all, net->head, net->tail);
    std::map<int, int> known;
    for (int pair = 0; pair < net->pairs; ++pair) {
        const auto [entry, fresh] = known.emplace(net->target[pair], known.size());
        if (fresh) graph->approaches.push_back(approach(*net, entering, net->target[pair]));
        graph->approach_of.push_back(entry->second);
    }
    return graph;
}

BAND_API void band_graph_free(Graph *graph) { delete graph; }

// For each pair and node, the cheapest way there from the sensor, with the node's toll, and on to
// the sink, without it. The hop limit is ignored, so both are lower bounds.
BAND_API void band_distances(const Graph *graph, const double *weights, const double *tolls,
                             double *from_sensor, double *to_sink) {
    const Network &net = graph->net;
    std::vector<uint8_t> open(net.nodes, 1);
    for (int relay = 0; relay < net.relays; ++relay) {
        open[relay] = 0;
        for (int pair = 0; pair < net.pairs && !open[relay]; ++pair)
            open[relay] = tolls[size_t(pair) * net.relays + relay] < kInfinity;
    }
    Arcs arcs;
    for (int arc = 0; arc < net.arcs; ++arc)
        if (open[net.tail[arc]] && open[net.head[arc]]) arcs.push_back(arc);
    const Adjacency leaving(net, arcs, net.tail, net.head), entering(net, arcs, net.head, net.tail);
    for (size_t pair = 0; pair < size_t(net.pairs); ++pair) {
        const auto cost = [&](int arc) {
            const int head = net.head[arc];
            return net.cost(arc, weights + pair * net.postures) +
                   (head < net.relays ? tolls[pair * net.relays + head] : 0.0);
        };
        leaving.distances(net.source[pair], cost, from_sensor + pair * net.nodes);
        entering.distances(net.target[pair], cost, to_sink + pair * net.nodes);
    }
}
