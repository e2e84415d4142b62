"""Every tuning number of the planner, with its reason. None of them bears on what is proved.

Points are those of the score, where a person is worth up to 100. *Work* is in nominal seconds of
one core. `benchmarks/ablation.py` measures what the optional devices are worth.
"""

# The budget of work

# By people, with powers in between. Two cores then take about 2, 7 and 15 s at 300, 1,200 and
# 3,000, which is as long as an operator likes to wait. Small days end on a proof long before.
USUAL_WORK = {300: 2.6, 1200: 10.0, 3000: 21.0, 100_000: 300.0}
BEFORE_STALLING = (1.5, 0.3)  # work, and share of the budget. Until then gains are too sparse.
STALLED = (0.02, 5e-5)  # of the gap and of the score: what half of a run must close to go on
# What jobs take, fitted to timings. They only have to be right in proportion.
MOVE_WORK, MOVE_WORK_A_PARTY = 2.5e-7, 8e-8
PRICING_WORK = (2.2e-9, 1.2e-9, 1.7e-9, 20e-9, 7e-9)  # for each of the things that it counts
STEP_WORK_A_PRICE = 18e-9  # and for each price and each kind
# Until a step has been counted, it is guessed from the parties x anchors x offers.
STEP_WORK_A_CELL, STEP_SPARE_ANCHORS, STEP_SPARE_PARTIES = 4e-10, 10, 400
JOB_WORK, QUESTION_WORK = 1e-3, 0.08  # handing a job out; one small seating programme
WORK_AN_ENTRY, WORK_AN_ITERATION = 4e-5, 1e-4  # a larger one, by its size and its simplex steps
WORK_TO_LIST, WORK_TO_SELECT = 2e-6, 1e-4  # for each candidate group
LISTED_PARTIES = 200  # With more, the work of listing grows with their number.

# The opening

FEWEST_FOR_SINKHORN = 200  # parties. With fewer, groups are too lumpy to be taken for a flow.
FEWEST_FOR_A_FLOW = 60  # parties. With fewer, the descent finds its own way as quickly.
SLOW_STEP = 0.008  # A day whose subgradient step takes longer is large: its root is left for later.
SLOW_STEP_WITH_GUIDES = 0.08  # Sinkhorn's prices ignore guides, so steps are worth more.
ROUGH_SHARE, ROUGH_STEPS = 0.01, 150  # enough to tell which groups to start from
ROOT_SHARE, ROOT_STEPS = 0.07, 1000  # By then, branching gains more than further steps.
FEWEST_STEPS = 10  # Fewer say nothing of which groups run.
CLOCK_SLACK = 6  # On a slow machine, a phase may take this many times its share of the time.
QUICK_MOVES = 100  # for each party: enough to seat everyone on an easy day
QUICK_HEAT, QUICK_HEAT_WHEN_LARGE = 20.0, 3.0  # A large day has no time to cool from higher.
QUICK_TIME, SEATING_TIME = 0.1, 0.3  # shares of the time left, so that a bound still follows

# Sharing the work

# The rest is earned. Gains mislead as a guide to more: a proof shows none until its last node is
# closed, and a lucky restart takes the credit for what regions would have found.
LEAST_SHARES = {
    "bound": 0.18, "dives": 0.04, "restarts": 0.16, "redraws": 0.2, "regions": 0.27, "sweeps": 0.02
}  # fmt: skip
# A large day ends in no proof, and its gains come steadily, so there they are a good guide.
LEAST_SHARES_WHEN_LARGE = {
    "bound": 0.1, "dives": 0.03, "restarts": 0.03, "redraws": 0.03, "regions": 0.1, "sweeps": 0.1
}  # fmt: skip
MANY_GROUPS = 50  # With fewer, a region reaches as far as a sweep, and restarts beat redraws.
OPENING_SHARE = 0.15  # of the work, which is about what the opening takes, with one core idle
WORTH_OF_A_SEAT = 100.0  # points of the gap, when a task seats one more: all that a person scores
LONGEST_BOUND_JOB, LONGEST_RESTART = 0.125, 0.025  # of the work, so that both cores stay busy
FEWEST_LARGE_STEPS = 50  # In fewer, a descent does not get back down to a large day's first bound.
STEPS_TO_SETTLE = 60  # before a large day's relaxation is worth rounding
TIGHT = 0.4  # When this share of restarts seats too few, leaves are screened for seats.

# Sinkhorn scaling

SINKHORN_TEMPERATURES = (8.0, 3.0, 1.0, 0.4)  # points a head; cooling spares many scalings
SCALINGS = 30  # at each, after which loads are within about a percent
MOST_LOG_EXCESS = 2.0  # keeps the price of a route that nobody wants from leaping
DEAREST_PLACE = 200.0  # Twice what a place can be worth; only a route with no room gets there.
NEAR_BEST_ANCHOR = 1.0  # points. A party's age is the middle of the anchors this near its best.
LOOK_AHEAD = 30  # parties of like age, among which one that fills a group is sought

# The flow

SAMPLED_ENTRIES = 4_000  # for the first prices: about 0.05 s, and more give no better ones
FLOW_WORK = (7e-7, 1.2e-8, 4e-8)  # a row or column, for a solve and for a step; a priced cell
FIRST_ENTRIES, ENTRIES_A_ROUND = 5, 2  # for each party. More slow each step by more than they save.
FIRST_ROUNDS, LATER_ROUNDS = 30, 1  # Under ten reach the optimum; one rounding changes little.
FEW_KINDS, MOST_FLOW_CELLS = 100, 1_000_000  # Up to here one flow takes 1 to 10 s at most.

# Dives

DIVE_GROUPS = (20, 36)  # in a region: enough to span several departures, in about 0.1 s
DIVE_POOL = (1.0, 3.0)  # further kinds on offer, for each of those groups
IN_USE = 0.01  # groups of a kind in the relaxation. Rarer kinds would hardly ever be drawn.
DIVE_NOISE = 0.2  # on the fractions, so that dives differ but still round what is nearly whole
SLIGHT_LOSS = 3.0  # points. If rounding up costs less, down is not tried, which halves the solves.
DIVE_HEAT, DIVE_MOVES = 3.0, 100  # cool and short, to mend the packing and keep the groups
LONGEST_DIVE = 0.25  # of the work. A dive that is cut short gives nothing.
SOLVES_IN_A_DIVE = 2.5  # the least that a dive takes, in first solves of its flow
FIRST_DIVE_WORK = 1e-3  # a party, until a dive has been counted

# The subgradient method

COLD_STEP, WARM_STEP, REFINING_STEP = 4.0, 1.0, 0.2  # points a head: how far prices may be out
LAST_STEP, LAST_STEP_AT, LONGEST_LAST_STEP = 0.01, 300, 0.05  # Longer runs can cool further.
SOFTNESS = 10.0  # the softmax's temperature, in steps. Any less, and the direction jumps about.
SOFTMAX_WINDOW = 5.0  # temperatures below the best, where a kind's share is under 1%
MOMENTUM_STEPS = 2.5  # The direction is averaged over these, which stops zigzags.
DRIFT_STEPS, DRIFT_GAIN = 100.0, 5.0  # A slow average speeds the way along shallow valleys.
MOST_EXCESS = 3.0  # Early on, one party is in every best group, and must not be priced out.
GROUP_ROW_GAIN = 0.5  # of a group's places, since its price moves all of them at once
SETTLED = 0.7  # Groups are counted after this share of the steps, once prices are near.

# Branch and price

BRANCH_STEPS, MOST_STEPS = 300, 30_000  # A child starts near its optimum; past the most, list.
FEWEST_BRANCH_STEPS = 75  # With fewer, a child seldom gets below its parent.
WORTH_ANOTHER = 0.01  # of the gap: what the longest affordable descent must close to be repeated
GROWTH = 3  # of a retry over the try before, so that all the earlier ones cost half of the last
RELIST_BELOW = 0.7  # of the gap at which listing last failed; their number falls steeply
REFINE_BELOW, REFINE_AS_LAST_RESORT = 0.3, 3.0  # the gap, in units of the prices' inaccuracy
FRACTIONAL = 0.06  # The counts are averages, and are out by about this much.
WHOLE_RANGE = 25.0  # Opening or closing a group counts as moving it this many anchors.
HOPED_DROP, HOPE_WEIGHT = 0.15, 0.5  # a place: the pseudocosts' prior
CANDIDATES, MOST_CANDIDATES = 1500, 50_000  # HiGHS takes about 0.1 s and 5 s for these.
PARTITION_NODES = 200  # Beyond them, our own branching is quicker than HiGHS's.
VISITS_A_CANDIDATE = 20  # Most sets met are listed under another anchor.
MOST_LISTING_CELLS = 1 << 16  # On larger days the list is always too long.

# The whole day as one programme

MOST_WHOLE_DAY_ENTRIES = 5000  # HiGHS then takes a few seconds at most.
BEFORE_WHOLE_DAY, WHOLE_DAY_WORK = 0.1, 0.5  # Work. Most such days are proved before it starts.

# Pricing

FIRST_REACH, REACH_GROWTH = 1.0, 4.0  # points of slack. The best set nearly always lies within 1.
FIRST_MARGIN = 2.0  # points a head below the last threshold, which seldom falls further in a step
BISECTIONS = 10  # fix a threshold to about a tenth of a point
KNAPSACK_TABLE = 1 << 18  # cells, or 2 MB, which stays in the cache
MOST_MEMBERS = 1 << 21  # of the groups that one pricing keeps, to bound its memory

# Construction

DRAWS = 24  # roundings tried for one with places for all; on a tight day few have
BOTTLENECKS, SAMPLED_PARTIES = 12, 200  # Rarer sets of open offers seldom decide it.

# Annealing

RESTART_MOVES, REGION_MOVES = 1500, 200  # for each party. Many short runs beat a few long ones.
RESTART_HEAT, REGION_HEAT = (8, 30), (8, 40)  # drawn at random, since days differ in the best
REDRAWN_ROUTES = (0.12, 0.4)  # as a share. With fewer, annealing finds its way back.
REDRAWN_HEAT, REDRAWN_MOVES = (5, 16), 0.6  # cooler and shorter than a restart, to keep the rest
REDRAWN_FOCUS = 5  # times as often as the others, for the parties that lost their group
COLDEST = 0.8  # points. Below it almost nothing is accepted.
QUENCH = 20  # The last 1/20 of the run is at 1/20 of that, to reach the local optimum.
MOVES_AT_A_TEMPERATURE = 200  # makes a call's overhead negligible
# The chances that an exchange also changes a group's kind. Most keep both, and are accepted most.
SHIFT_ANCHOR, JUMP_ANCHOR, SWAP_OFFERS, CHANGE_OFFER, MERGE = 0.2, 0.05, 0.1, 0.07, 0.02
MOST_SHIFT = 6  # anchors: about a third of the usual age span
PARTNER_DRAWS, OFFER_DRAWS = 40, 8  # More cost as much as the exchange itself.
# Temperatures, on each party's points, so that two groups do not always deal alike. With no ages,
# half the runs go without, since it scatters like people whom a plain deal packs into fewer groups.
NOISE = 1.5
MOST_FREE = 40  # About this many parties are dealt at once, so that coaches cost as minibuses do.
SWAP_APART, SWAP_EACH_APART = 0.5, 0.7  # Those kept apart can only change sides together.
MOST_POSTS_TRIED = 150  # for a guide, with a clock. On a large day, a search that fails takes ages.
WAITING_SLOT_LENGTH, SPARE_SLOTS = 8, 8  # A waiting slot is dealt like a small group.

# Regions

REGION_GROUPS, REGION_WAITING = (6, 24), 40  # small enough to converge in REGION_MOVES
AFFINITY_SCALE = 5.0  # points a head: a loss that annealing still accepts
WAVES, WAVE_MEMBERS = 3, 64  # Neighbours of neighbours give the cycles that a better plan needs.
ROOMY_SHARE = 0.5  # of regions take in groups with free places, while more might be seated

# Sweeps

SWEEP_GROUPS = 600  # Their parties' points stay in the cache, and cutting them out costs little.
SWEEP_HEAT = (1.0, 4.0)  # The cooler gains most at first, and the warmer once the plan is good.
SWEEP_MOVES = 40_000  # About 0.1 s. Most of the gain comes in the first few for each party.
SWEEP_BLUR = 2.0  # anchors, so that the edges of a band differ from sweep to sweep
SWEEP_COST = 2.0  # of a move, over one in a region, since it looks at more partners
EVEN_FOCUS = 0.3  # of the mean loss, added to each party's, since a chain needs content ones too

# Seating programmes

SEATING_NODES, FEW_NODES = 300, 50  # Most are solved at the root, and the rest not for hours.
MOST_ENTRIES, MOST_ENTRIES_BY_GROUP = 100_000, 8_000  # Beyond these the root alone takes minutes.
FEW_ENTRIES = 2_000  # for the questions that a search asks again and again
QUICK_ENTRIES = 100  # With more, the root of one programme can take seconds on a tight day.
FEW_TO_SEAT = 0.02  # of the people. Regions seat a few at a time, and would not get through more.
SEATING_PATIENCE = 0.02  # of the work: some dozens of regions that seat nobody
SEAT_BY = 0.35  # of the work or the time, which leaves enough to mend the programme's score
MOST_CUTS = 12  # sizes of party that get a packing cut; real days have about five

# Ties

PARTNERS = 4  # groups tried for levelling with one; the smallest nearly always does
MOST_RECEIVERS = 30  # groups tried for the members of one that is to be dissolved
BALANCING_PASSES = 20  # Each pass about halves the differences in size.
CHAIN_LENGTH = 4  # groups in a chain of moves for a friend's sake. Longer ones are seldom free.
CHAIN_CELLS = 3e7  # parties x groups x wishes that a day may spend on such chains: about 1 s
MOST_ROTA_ENTRIES = 250  # duties x guides, for which HiGHS takes a few tenths of a second
BALANCING_SECONDS = 0.25  # allowed past a time limit, since uneven groups look like a fault

# Other aims

BEFORE_FAIRNESS, FAIRNESS_TRIAL, FAIRNESS_FINISH = 0.4, 0.08, 0.4  # shares of the work
FAIRNESS_HALVINGS, FAIRNESS_ROUNDS = 7, 30  # Seven find the floor to a point; then step by step.
# Points for each person moved, and for each who stays with a new guide. The first pair gives the
# tighter bound, if it suffices. In the second the two count nearly alike, and fewer moves win ties.
FORBIDDING_COSTS = (200.0, 50.0), (20_000.0, 19_800.0)
MOST_GUIDE_PAIRINGS = 2500  # groups x guides. Each is a variable when any group may change hands.
FORBIDDING_FEE = 1000.0  # a group, when planning again: more than a new one would gain
REPAIR_SHARE = 0.06  # of the usual work when planning again, since so little is open to choice
REPAIR_HEAT, REPAIR_MOVES, REPAIR_WORK = 2.0, 2000, 2.0  # cool, so that nobody moves idly
REPAIR_TIME, RESEATING_TIME = 0.2, 0.4  # shares of the time left, for each of a few tries
PLAIN_BOUND_SHARE, PLAIN_BOUND_STEPS = 0.2, 400  # a second bound, for when moves are dear
ORDER_SHARE = 0.5  # of the work and the time, for settling who is seated by order of booking
ORDER_GALLOP = 4  # Runs of bookings that all fit are long, so the stride grows fast.
FEWEST_GROUPS_SHARE = 0.3  # of the time, for finding how few groups will do
TWO_STEPS_OPENING, TWO_STEPS_SELECTION = 0.6, 0.8  # shares of the time left, for a colony's day
MOST_LISTED = 20_000  # Up to here a colony is given every possible group.
MOST_OVERLAPPING = 10  # groups. Among more, an ant would hardly ever complete a partition.
FILLING_REPAIRS = 50  # short anneals, which stop as soon as enough are seated
REGROUPING_TRIES, REGROUPINGS_KEPT, MOST_SWAPS = 60, 12, 3  # give pools of the paper's size
SECONDS_TO_FINISH_A_ROW = 4e-5  # kept back from a time limit, for decoding and checking
SECONDS_FOR_REASONS = 0.3  # allowed past it, since a waiting list with no remedies helps little
SECONDS_FOR_PLAIN_REMEDIES = 0.1  # more, for those that need no solve. Later parties get none.

# Remedies and advice

REMEDY_ROWS, REMEDY_SOLVES = 6_000, 300  # rows of tourists and solves, for a day: under a second
REMEDY_TRIES = 3  # One party may use a third of the solves that are left, and at least three.
REMEDY_WORK, REMEDY_NODES = 0.5, 10  # for programmes, which only small days solve cheaply
