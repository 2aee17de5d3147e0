# The interface of band 0.1.0, as record.py printed it.
# Class.{...} lists fields and properties; * there is each argument of the class.
exported: BandError Battery Design FrontPoint InputError Instance Notice Route SolverError Stress
  Violation check draw_scenarios front generate import_tables parse_instance plot_body plot_convergence
  plot_design plot_energy plot_front plot_graph plot_loads plot_methods plot_power read_design read_instance
  read_scenarios save_figure solve stress write_design write_instance write_report
commands:
  band:
    switches: --version
  generate:
    required: --output
    options: --output -o --seed --sensors --sinks --sites --scenarios --max-relays --max-hops --range
      --capacity --height --radio --traffic --postures --name
  import:
    required: --nodes --rates --max-relays --output
    options: --nodes --rates --links --max-relays --output -o --max-hops --capacity --radio --fade-margin
      --range --height --encoding --decimal --name
    switches: --symmetric
  solve:
    arguments: instance_file
    required: instance_file --output
    options: --output -o --method --solver --time-limit --gap --seed --threads --max-relays --max-hops
      --epsilon --alpha --candidate-paths --ants --window --epochs --rho --strengthening --repair-seconds
    switches: --diagnose --no-diagnose --quiet -q
  check:
    arguments: instance_file design_file
    required: instance_file design_file
    options: --max-relays --max-hops
  report:
    arguments: instance_file design_file
    required: instance_file design_file --output
    options: --output -o --battery-mah --battery-volts --figures --figure-format
  front:
    arguments: instance_file
    required: instance_file --output
    options: --output -o --plot --solver --time-limit --gap --seed --threads --max-relays --max-hops
    switches: --quiet -q
  stress:
    arguments: instance_file design_file
    required: instance_file design_file
    options: --scenarios --draws --spread --seed --output -o --encoding --decimal
  init:
    arguments: folder
    required: folder
  run:
    switches: --slurm
  stage:
    arguments: name options files
    required: name options files
    options: --threads --parent
config:
  top level: epsilon alpha candidate_paths ants window epochs rho strengthening repair_seconds instances
    methods solver seed seeds variants time_limit gap threads reports battery figure_format pdf front
    stress stress_draws stress_spread
  instances: name generate tables file
  instances.generate: sensors sinks sites scenarios max_relays max_hops range capacity height radio
    traffic postures seed
  instances.tables: max_relays max_hops capacity radio fade_margin symmetric range height encoding
    decimal nodes rates links
  variants: epsilon alpha candidate_paths ants window epochs rho strengthening repair_seconds
  battery: milliamp_hours volts
modules:
  band.body.anatomy:
  - require_plausible(reach, height)
  - Pose(shoulder=..., elbow=..., hip=..., knee=..., arm_spread=..., recline=...)
  - Pose.{*}
  - Spot(segment, along, angle)
  - Spot.{*}
  - Segment(top, frame, length, half_width, half_depth)
  - Segment.{*, area, bottom, radii}
  - Segment.surface(self, along, angle)
  - Segment.contains(self, points, depth=...)
  - Body(height=..., posture=...)
  - Body.locate(self, spots)
  - Body.random_sites(self, count, rng)
  - Body.wears(self, points)
  - Body.blocks(self, starts, ends)
  band.body.devices:
  - Signal(label, peak_rate, event_driven)
  - Signal.{*}
  - worn(catalogue, count, rng)
  - draw_rates(signal, profile, sinks, scenarios, rng)
  band.body.generator:
  - Recipe(sensors=..., sinks=..., sites=..., scenarios=..., max_relays=..., max_hops=..., range=...,
    capacity=..., height=..., radio=..., traffic=..., postures=...)
  - Recipe.{*}
  - generate(seed=..., *, name=..., **recipe)
  band.body.radio:
  - Circuit(transmit, receive)
  - Circuit.{*}
  - Circuit.link_energy(self, distance, blocked)
  - Transceiver(bit_rate, sensitivity_dbm, receive_mw, levels)
  - Transceiver.{*, receive}
  - Transceiver.link_energy(self, path_loss, fade_margin)
  - links_in_range(body, positions, senders, receivers, reach, circuit)
  band.cli.designs:
  - solve(instance_file, *, output, method=..., solver=..., time_limit=..., gap=..., seed=..., threads=...,
    max_relays=..., max_hops=..., diagnose=..., quiet=..., epsilon=..., alpha=..., candidate_paths=...,
    ants=..., window=..., epochs=..., rho=..., strengthening=..., repair_seconds=...)
  - check(instance_file, design_file, *, max_relays=..., max_hops=...)
  - report(instance_file, design_file, *, output, battery_mah=..., battery_volts=..., figures=...,
    figure_format=...)
  - front(instance_file, *, output, plot=..., solver=..., time_limit=..., gap=..., seed=..., threads=...,
    max_relays=..., max_hops=..., quiet=...)
  - stress(instance_file, design_file, *, scenarios=..., draws=..., spread=..., seed=..., output=...,
    encoding=..., decimal=...)
  band.cli.display:
  - status_line(status)
  - watching(quiet=...)
  band.cli.instances:
  - generate(*, output, seed=..., sensors=..., sinks=..., sites=..., scenarios=..., max_relays=...,
    max_hops=..., reach=..., capacity=..., height=..., radio=..., traffic=..., postures=..., name=...)
  - import_(*, nodes, rates, links=..., max_relays, output, max_hops=..., capacity=..., radio=...,
    fade_margin=..., symmetric=..., reach=..., height=..., encoding=..., decimal=..., name=...)
  band.cli.main:
  - main()
  band.cli.options:
  - given(**values)
  band.cli.studies:
  - init(folder)
  - run(context, slurm=...)
  - stage(name, options, files, threads=..., parent=...)
  band.methods.ants:
  - Colony(tau, epoch=..., recent=..., repairs=...)
  - Colony.{*}
  - ants_epoch(progress, solver, fixing, colony, settings, seed, clock)
  - update_pheromones(network, colony, initial, designs, bound, window)
  - reward(energy, average, bound)
  band.methods.diagnosis:
  - explain(instance, design, solver, clock, threads, watcher)
  band.methods.exact.branching:
  - Brancher(graph)
  - Brancher.relay_sets(self, y, usable)
  - Brancher.on_relays(self, region, y, relays)
  - Brancher.on_paths(self, region, point, most)
  - Brancher.on_overload(self, region, routing)
  band.methods.exact.driver:
  - WarmStart(duals=..., paths=..., routing=...)
  - WarmStart.{*}
  - solve_exact(progress, solver, seed, threads, warm=...)
  band.methods.exact.node:
  - NodeSolver(context, node, incumbent, seed)
  - NodeSolver.{cutoff}
  - NodeSolver.solve(self, known=..., good_enough=...)
  band.methods.exact.primal:
  - Lead(context, node, point, incumbent, seed)
  - Lead.{*}
  - local_search(lead)
  - dive(lead)
  - from_root_lp(context, root, seed)
  - restricted_master(lead)
  - neighbourhood(lead)
  - run_search(turn, lead)
  band.methods.exact.tasks:
  - Context(graph, designs, solver, clock, gap)
  - Context.{*, brancher, counting}
  - Context.master_for(self, node)
  - Context.cutoff(self, energy)
  - Node(region, bound, duals, master=...)
  - Node.{*}
  - Incumbent(routing, energy)
  - Incumbent.{*}
  - Outcome(routing=..., children=..., floor=..., point=..., duals=...)
  - Outcome.{*}
  band.methods.exact.tree:
  - Tree(context, progress, seed, threads)
  - Tree.{bound}
  - Tree.explore(self, start, search=...)
  band.methods.fixing:
  - LpPoint(bound, y, flows, reserves=...)
  - LpPoint.{*}
  - Fixing(relays, lp)
  - Fixing.{*}
  - root_lp(progress, solver, strengthening)
  - relays_to_fix(y, epsilon, max_relays)
  - fix_relays(progress, solver, root, epsilon, strengthening)
  - path_lp(graph, solver, strength, fixed)
  - optimise(relaxation, clock, progress=...)
  band.methods.front:
  - FrontPoint(max_relays, design)
  - FrontPoint.{*}
  - front(instance, *, solver=..., time_limit=..., gap=..., seed=..., threads=..., max_relays=...,
    max_hops=..., watcher=...)
  band.methods.heuristic:
  - solve_heuristic(progress, solver, settings, seed, *, with_fixing)
  - worth_an_epoch(progress, fixing, clock)
  - improve(progress, solver, fixing, rho)
  band.methods.ilp:
  - solve_ilp(progress, solver, seed, threads, linking)
  - full_model(network, solver, *, linking=..., forced_relays=...)
  - available_memory()
  band.methods.progress:
  - Status(phase, seconds, energy, bound)
  - Status.{*}
  - Clock(seconds=..., *, started=...)
  - Clock.{elapsed, left, stopped_by}
  - Clock.part(self, seconds)
  - Clock.stop(self)
  - Clock.expired(self)
  - Clock.dismiss(self)
  - Clock.note(self, cause)
  - Clock.halt(self, cause)
  - Progress(network, gap, clock)
  - Progress.{closed, cutoff}
  - Progress.offer(self, routing)
  - Progress.prove(self, bound)
  - Progress.status(self)
  - Progress.design(self, method, solver)
  - cutoff_for(network, energy, gap)
  band.methods.rins:
  - Neighbourhood(arcs, forced_arcs, forced_relays=...)
  - Neighbourhood.{*}
  - rins_rule(design, lp, rho)
  - neighbourhoods(network, routing, lp, rho, *, last_resort)
  - mod_rins(network, solver, clock, routing, lp, rho, gap, to_beat=...)
  band.methods.set_paths:
  - set_paths(relaxation, tau, settings, rng, clock)
  - pair_order(network)
  - choice_probabilities(tau, eta, alpha)
  - candidate_paths(network, pair, support, most)
  band.methods.settings:
  - Settings(epsilon=..., alpha=..., candidate_paths=..., ants=..., window=..., epochs=..., rho=...,
    strengthening=..., repair_seconds=...)
  - Settings.{*}
  band.methods.solve:
  - Job(progress, solver, seed=..., threads=..., settings=...)
  - Job.{*}
  - solve(instance, method=..., *, solver=..., time_limit=..., gap=..., seed=..., threads=..., max_relays=...,
    max_hops=..., watcher=..., diagnose=..., **settings)
  - new_job(instance, solver, time_limit, gap, seed=..., threads=..., *, linking=...)
  band.methods.stress:
  - Stress(scenarios, energies, loads, capacities, unrouted)
  - Stress.{*, energy_spread, losing, loss_share, overflows}
  - draw_scenarios(instance, draws=..., spread=..., seed=...)
  - stress(instance, design, traffic=...)
  band.methods.submip:
  - fits_licence(model, solver)
  - solve_submip(model, solver, clock, limits)
  band.methods.supervision:
  - supervise(progress, work, watcher=...)
  band.models.arc_flow:
  - full_model_size(network, *, linking=...)
  - all_arcs(network)
  - ArcFlowModel(network, mip, pair, arc, sites)
  - ArcFlowModel.{*}
  - ArcFlowModel.relay_values(self, values)
  - ArcFlowModel.arc_flows(self, values)
  - ArcFlowModel.without_overloads(self, values)
  - ArcFlowModel.routing(self, values)
  - arc_flow_model(network, arcs, *, linking, region=..., forced_arcs=..., forced_relays=...)
  band.models.elimination:
  - ReducedCosts(graph, region, certificate)
  - ReducedCosts.through_relays(self)
  - ReducedCosts.arcs_below(self, cutoff, most)
  band.models.graph:
  - Annealing(usable, appeal, cases, moves, seed, start=...)
  - Annealing.{*}
  - Graph(network, seconds=...)
  - Graph.distances(self, weights, tolls)
  - Graph.knapsack_cut(self, relay, use, violation)
  - Graph.anneal(self, run)
  band.models.master:
  - Point(objective, energy, paths, flow, use, y, shortfall, duals, pair_costs, relay_prices)
  - Point.{*, feasible}
  - Point.needed_y(self, *, linking)
  - Point.rounded(self)
  - Master(network, solver)
  - Master.{has_y, room}
  - Master.freeze(self)
  - Master.restrict(self, region)
  - Master.set_penalty(self, penalty)
  - Master.add_relays(self, relays)
  - Master.add_paths(self, paths)
  - Master.add_cases(self, cases)
  - Master.add_relay_rows(self, relays, weights)
  - Master.solve(self, seconds)
  - Master.prune(self, kept_paths)
  band.models.native.build:
  - library_path()
  - system_compiler()
  - build()
  band.models.native.library:
  - Arrays
  - kernels()
  band.models.network:
  - relays_of(routing)
  - Network(instance, tail, head, energy, rate, capacity, unit, max_relays, relay_cost=...)
  - Network.{*, ceiling, fits, max_hops, nodes, pairs, postures, relays, scenarios, source, target}
  - Network.of(instance)
  - Network.with_max_relays(self, limit)
  - Network.counting_relays(self)
  - Network.arcs_between(self, tails, heads)
  - Network.arcs(self, pair, path)
  - Network.usable_arcs(self, pair, relays)
  - Network.worst_energy(self, routing)
  - Network.visits(self, routing)
  - Network.overloads(self, routing)
  - Network.admits(self, routing)
  - Network.routes(self, routing)
  band.models.paths:
  - Paths(network, hops)
  - Paths.of(network, paths=...)
  - Paths.where(self, kept)
  - Paths.keys(self)
  - Paths.case_energies(self, cases)
  - Paths.relay_use(self, flow)
  - Paths.arc_flows(self, flow)
  band.models.pricing:
  - Duals(cases, tolls, prices, profits)
  - Duals.{*}
  - Duals.initial(network)
  - Duals.for_region(self, region)
  - Duals.toward(self, other, share)
  - Duals.weights(self, network)
  - Certificate(bound, duals, opened, path_costs)
  - Certificate.{*}
  - Pricer(graph, region, *, whole_pairs)
  - Pricer.ascend(self, start, steps=..., target=..., enough=...)
  - Pricer.select(self, duals, thresholds, most, guide)
  band.models.region:
  - Region(allowed, banned, signs, counts)
  - Region.{*, usable}
  - Region.whole(network)
  - Region.within(self, allowed)
  - Region.at_most(self, relays, count)
  - Region.at_least(self, relays, count)
  - Region.without_arcs(self, pair, arcs)
  - Region.along(self, network, pair, path)
  - Region.contains(self, paths)
  band.models.relaxation:
  - Strength(value, names=..., *, module=..., qualname=..., type=..., start=..., boundary=...)
  - Relaxation(graph, master, strength, region, start)
  - Relaxation.restrict(self, region, start=...)
  - Relaxation.freeze(self)
  - Relaxation.ascend(self, steps, target=..., enough=...)
  - Relaxation.seed(self, most)
  - Relaxation.add(self, paths)
  - Relaxation.round(self, seconds, steps, enough=...)
  - Relaxation.hopeless(self, ceiling)
  band.models.separation:
  - violated_cases(point, known)
  - violated_relay_rows(graph, point, among, *, knapsack)
  band.problem.assembly:
  - Node(id, kind, fail, position=..., capacity=..., label=...)
  - Node.{*}
  - Rows(origins, targets, values, fail, place)
  - Rows.{*}
  - Nodes(source, nodes)
  - Nodes.{positions}
  - Nodes.of(instance, source)
  - Nodes.ids(self, *kinds)
  - Nodes.number(self, rows, ids, kinds, rule)
  - Nodes.links(self, rows)
  - Nodes.rates(self, rows)
  - Nodes.traffic(self, scenarios)
  - Nodes.instance(self, links, scenarios, **settings)
  - side_by_side(columns, absent, source)
  band.problem.checker:
  - Violation(rule, message)
  - Violation.{*}
  - check(instance, design)
  - worst_case_energy(instance, routes)
  band.problem.design:
  - Route(sensor, sink, path)
  - Route.{*}
  - Sample(seconds, energy, bound)
  - Sample.{*}
  - Design(instance, method, solver, status, energy=..., bound=..., gap=..., seconds=..., relays=...,
    routes=..., max_relays=..., max_hops=..., stopped_by=..., reasons=..., history=...)
  - Design.{*, found}
  - Design.solved_instance(self, instance)
  - relative_gap(energy, bound)
  - write_design(design, path)
  - read_design(path)
  - parse_history(field)
  band.problem.errors:
  - BandError
  - InputError
  - TooLargeError
  - SolverError
  - suggestion(word, known, closeness=...)
  - shown(value, width=...)
  - one_of(what, value, known)
  - require_between(what, value, least, most=...)
  - Notice
  - notify(message)
  band.problem.fields:
  - Field(value, file, place=...)
  - Field.{*}
  - Field.fail(self, cause)
  - Field.mapping(self)
  - Field.optional(self, key)
  - Field.refuse_misspelt(self, known)
  - Field.array(self)
  - Field.item(self, index)
  - Field.items(self)
  - Field.parts(self, *names)
  - Field.text(self)
  - Field.number(self, *, signed=..., limit=...)
  - Field.count(self, least=...)
  - Field.format(self, known)
  band.problem.files:
  - read_bytes(path)
  - marked_encoding(data)
  - read_text(path)
  - read_json(path)
  - require_writable(path, *inputs)
  - write_atomically(path, content)
  - write_json(path, document)
  band.problem.instance:
  - Instance(name, max_relays, relays, sensors, sinks, capacities, positions, links, energies, scenarios,
    pairs, rates, max_hops=..., postures=..., receive_energy=..., body_height=..., labels=...)
  - Instance.{*, ids, lasting, numbers, pair_ids}
  - Instance.kind(self, node)
  - Instance.link_energies(self, tail, head)
  - Instance.with_limits(self, max_relays=..., max_hops=...)
  - Instance.with_mean_rates(self)
  - refuse_oversized(source, nodes, links, pairs, scenarios)
  band.problem.instance_file:
  - read_instance(path)
  - parse_instance(document, source=...)
  - scenario_rows(root)
  - write_instance(instance, path)
  - instance_document(instance)
  band.problem.reach:
  - hops_to(instance, sink, relays=...)
  - fewest_hops(instance)
  - unreachable_pairs(instance)
  band.problem.units:
  - scaled_unit(value, units)
  - power_unit(nanowatts)
  - rate_unit(bits)
  - power(nanowatts, digits=...)
  - rate(bits)
  - percent(share)
  - duration(hours)
  - counted(count, noun)
  band.problem.usage:
  - Usage(instance, routes)
  - Usage.{energies, loads, powers}
  band.problem.yaml_file:
  - read_yaml(path)
  band.reports.canvas:
  - literal(text, longest=...)
  - axes(ax, width=..., height=...)
  - render(drawn, image_format, salt=...)
  - format_of(path)
  - save_figure(drawn, path)
  band.reports.charts:
  - plot_energy(instance, design, ax=...)
  - plot_loads(instance, design, ax=...)
  - plot_power(instance, design, battery=..., ax=...)
  - plot_convergence(design, ax=...)
  band.reports.comparisons:
  - plot_front(points, ax=...)
  - plot_methods(gaps, ax=...)
  band.reports.csv_text:
  - write_csv(table, path)
  - read_csv(path, schema)
  band.reports.facts:
  - Battery(milliamp_hours=..., volts=...)
  - Battery.{*}
  - Battery.hours(self, nanowatts)
  - RelayLoad(relay, peak, capacity, scenario)
  - RelayLoad.{*, share}
  - Draw(device, kind, power)
  - Draw.{*}
  - relay_loads(instance, design)
  - power_draws(instance, design)
  - worst_case(instance, design)
  band.reports.latex:
  - escape(text)
  - gaps_latex(gaps)
  - sweep_latex(runs)
  - robustness_latex(table)
  - compile_table(table, pdf)
  band.reports.page:
  - write_report(instance, design, path, battery=...)
  band.reports.pictures:
  - plot_design(instance, design)
  - plot_body(instance, design, view=..., ax=...)
  - plot_graph(instance, design, ax=...)
  band.reports.summary:
  - describe_instance(instance)
  - describe_design(instance, design)
  - describe_check(instance, design, broken)
  - describe_front(points)
  - describe_stress(result)
  band.reports.tables:
  - Run(design, variant, seed)
  - Run.{*}
  - gap_table(runs)
  - time_table(runs)
  - gap_reduction(other, heu)
  - sweep_summary(runs)
  - write_front(points, path)
  - read_front(path)
  - stress_table(result)
  - robustness_row(design, built_for, result)
  band.solvers.choice:
  - load_solver(name)
  - choose_solver(name, variables, constraints)
  band.solvers.cplex:
  - CplexLp(engine, model=...)
  - CplexLp.add_columns(self, cost, upper, entries)
  - CplexLp.add_rows(self, right, entries, *, equality=...)
  - CplexLp.delete(self, rows, columns)
  - CplexLp.set_upper(self, columns, upper)
  - CplexLp.set_cost(self, columns, cost)
  - CplexLp.solve(self, seconds)
  - CplexLp.basic(self)
  - CplexLp.freeze(self)
  - Cplex
  - Cplex.{size_limit}
  - Cplex.new_lp(self)
  - Cplex.solve_mip(self, mip, limits, listener)
  - Cplex.root_cut_point(self, mip, limits)
  band.solvers.highs:
  - HighsLp()
  - HighsLp.add_columns(self, cost, upper, entries)
  - HighsLp.add_rows(self, right, entries, *, equality=...)
  - HighsLp.delete(self, rows, columns)
  - HighsLp.set_upper(self, columns, upper)
  - HighsLp.set_cost(self, columns, cost)
  - HighsLp.solve(self, seconds)
  - HighsLp.basic(self)
  - HighsLp.freeze(self)
  - Highs
  - Highs.new_lp(self)
  - Highs.solve_mip(self, mip, limits, listener)
  - Highs.root_cut_point(self, mip, limits)
  band.solvers.interface:
  - Entries(rows, columns, values)
  - Entries.{*}
  - Entries.join(parts)
  - Entries.by_row(self, count)
  - Entries.by_column(self, count)
  - Mip(cost, lower, upper, integer, right, equality, entries)
  - Mip.{*}
  - MipLimits(seconds, gap, threads=..., seed=..., nodes=..., cutoff=...)
  - MipLimits.{*}
  - MipResult(values, bound, timed_out=...)
  - MipResult.{*}
  - LpSolution(objective, values, duals, reduced_costs, activities)
  - LpSolution.{*}
  - Lp
  - Lp.add_columns(self, cost, upper, entries)
  - Lp.add_rows(self, right, entries, *, equality=...)
  - Lp.delete(self, rows, columns)
  - Lp.set_upper(self, columns, upper)
  - Lp.set_cost(self, columns, cost)
  - Lp.solve(self, seconds)
  - Lp.basic(self)
  - Lp.freeze(self)
  - Solver
  - Solver.{size_limit}
  - Solver.new_lp(self)
  - Solver.solve_mip(self, mip, limits, listener)
  - Solver.root_cut_point(self, mip, limits)
  - LicenceError
  - require_licence(solver, variables, constraints)
  band.solvers.isolation:
  - run_isolated(solver, job, mip, limits, listener)
  band.study.artefacts:
  - State(solver, seconds=..., stopped_by=..., bound=..., best=..., history=..., fixing=..., colony=...)
  - State.{*}
  - remediable(path)
  - write_state(state, network, path)
  - read_state(path, network)
  band.study.config:
  - Generated(*, sensors=..., sinks=..., sites=..., scenarios=..., max_relays=..., max_hops=..., range=...,
    capacity=..., height=..., radio=..., traffic=..., postures=..., seed=...)
  - Generated.{*}
  - Tables(*, max_relays, max_hops=..., capacity=..., radio=..., fade_margin=..., symmetric=..., range=...,
    height=..., encoding=..., decimal=..., nodes, rates, links=...)
  - Tables.{*}
  - Heuristic(*, epsilon=..., alpha=..., candidate_paths=..., ants=..., window=..., epochs=..., rho=...,
    strengthening=..., repair_seconds=...)
  - Heuristic.{*}
  - BatterySection(*, milliamp_hours=..., volts=...)
  - BatterySection.{*}
  - Source(*, name, generate=..., tables=..., file=...)
  - Source.{*}
  - Config(*, epsilon=..., alpha=..., candidate_paths=..., ants=..., window=..., epochs=..., rho=...,
    strengthening=..., repair_seconds=..., instances, methods=..., solver=..., seed=..., seeds=...,
    variants=..., time_limit=..., gap=..., threads=..., reports=..., battery=..., figure_format=...,
    pdf=..., front=..., stress=..., stress_draws=..., stress_spread=...)
  - Config.{*}
  - Config.chosen(self, key)
  - Config.settings(self, variant)
  - Config.effective(self)
  - validate(values, source)
  band.study.job:
  - StageJob(input, output, options, threads=..., watcher=...)
  - StageJob.{*}
  - StageJob.instance(self)
  - StageJob.designs(self)
  band.study.launch:
  - init_study(folder)
  - run_study(arguments, *, slurm=...)
  band.study.plan:
  - code_version(part)
  - template_version(name)
  - slug(name)
  - Run(method, variant, seed, is_main)
  - Run.{*, name}
  - Plan(config)
  - Plan.{common, is_sweep, wants_pdf}
  - Plan.load(overrides)
  - Plan.chosen(self, key)
  - Plan.source(self, instance)
  - Plan.source_files(self, instance)
  band.study.publishing:
  - aggregate(job)
  - latex_table(job)
  - latex_pdf(job)
  - methods_figure(job)
  - front_figure(job)
  - design_report(job)
  - stress(job)
  - aggregate_stress(job)
  band.study.resources:
  - Size(links, pairs, relays)
  - Size.{*}
  - expected_size(plan, instance)
  - size_of(instance_file)
  - memory_mb(size, *, arc_flow=...)
  - runtime_minutes(size, time_limit=...)
  band.study.solving:
  - root_lp(job)
  - fix_relays(job)
  - ants_epoch(job)
  - mod_rins(job)
  - solve(job)
  - front(job)
  band.study.sources:
  - generate(job)
  band.study.stages:
  - run_stage(name, job, parent)
  band.study.versions:
  - versions()
  band.tables.decoding:
  - decode(source, data, encoding)
  band.tables.importer:
  - ImportOptions(max_relays, max_hops=..., capacity=..., radio=..., fade_margin=..., symmetric=...,
    range=..., height=..., encoding=..., decimal=...)
  - ImportOptions.{*}
  - import_tables(nodes, rates, links=..., *, name=..., **options)
  - read_scenarios(path, instance, *, encoding=..., decimal=...)
  band.tables.links:
  - Measured(postures, is_loss)
  - Measured.{*}
  - read_links(location, dialect, nodes, symmetric)
  band.tables.nodes:
  - read_nodes(location, dialect, default_capacity)
  band.tables.quantities:
  - QuantityError
  - Quantity(units, examples, signed=...)
  - Quantity.{*}
  - Quantity.knows(self, unit)
  - Quantity.rescales(self, unit)
  - Quantity.factor(self, unit)
  - possible_marks(text)
  - is_ambiguous(text)
  - telling_examples(texts)
  - parse(cell, quantity, factor, mark)
  band.tables.radios:
  - circuit(name)
  - transceiver(name)
  - load(name)
  band.tables.rates:
  - read_rates(location, dialect, sinks)
  band.tables.sheets:
  - Row(number, cells)
  - Row.{*}
  - Row.at(self, column)
  - Sheet(source, header, rows, title=..., delimiter=..., unfinished=...)
  - Sheet.{*}
  - Sheet.fail(self, row, cause)
  - cell_text(cell)
  - split_sheet_name(location)
  - read_source(location, encoding)
  - parse_sheet(location, content, table, score)
  band.tables.table:
  - Dialect(encoding=..., decimal=...)
  - Dialect.{*, mark}
  - Column(at, title, unit)
  - Column.{*}
  - split_unit(title)
  - recognise(cell, schema)
  - header_score(schema)
  - Table(sheet, schema, dialect)
  - Table.fail_header(self, cause)
  - Table.mention_ignored(self, columns)
  - Table.texts(self, name)
  - Table.numbers(self, wanted, *, optional=...)
  - Table.triples(self, origins, targets, values, rows)
  - Table.grouped(self, by, origins, targets, values)
  band.tables.workbook:
  - Workbook(path, data)
  - Workbook.cells(self, title)
