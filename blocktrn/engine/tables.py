"""The records that the time loop works through. A field that names a value holds its slot in memory."""

from dataclasses import replace

from .records import ARRAY, INDEX, INTEGER, REAL, TABLE, Layout, Rows, layout

CLOCK = layout(
    "clock",
    time=REAL,  # seconds from the start of the first year to the end of this step
    step=REAL,  # seconds
    hour=REAL,  # of the day, 0 to 24, in the middle of the step
    day=INTEGER,  # of the year, 1 to 365
    month=INTEGER,  # 1 to 12
    index=INTEGER,  # steps done so far
    frozen=INTEGER,
    draft=INTEGER,
)
BLOCK_CLOCK = replace(CLOCK, writable=False)

LINK = layout("link", source=INDEX, target=INDEX)
READER = layout("reader", source=INDEX, target=INDEX, node=INDEX)  # a link on to a node of the same loop
INSTRUCTION = layout("instruction", op=INDEX, result=INDEX, a=INDEX, b=INDEX, c=INDEX)
DECISION = layout("decision", slot=INDEX, held=REAL, settles=INDEX, settle=REAL)

# A block, or a formula, which has instructions and no address.
NODE = layout(
    "node",
    address=INDEX,
    compiled=INDEX,
    slot=INDEX,  # its own
    links=Rows(LINK),  # a block has one for each input; one that is not connected feeds itself
    link_count=INDEX,
    readers=Rows(READER),
    instructions=Rows(INSTRUCTION),
    decisions=Rows(DECISION),
    params=INDEX,
    inputs=INDEX,
    outputs=INDEX,
    scalar_outputs=INDEX,
    output_size=INDEX,
    state=INDEX,
    committed=INDEX,
    state_size=INDEX,
    drafts=INDEX,
    index=INDEX,
    due=INDEX,  # to be called when a sweep next comes to it
    tried=INDEX,  # in this step, so that its state is no longer the committed one
    flips=INDEX,
    frozen=INDEX,
    frozen_steps=INDEX,
)

# A value that a sweep reads before it has worked it out: the unknowns of a loop.
TEAR = layout(
    "tear",
    index=INDEX,
    slot=INDEX,
    node=INDEX,
    lowest=REAL,
    guess=REAL,
    replaced=INDEX,
    last_result=REAL,
    last_residual=REAL,
    weight=REAL,
    relaxation=REAL,
)
GROUP = layout(
    "group",
    index=INDEX,
    drafts=INDEX,
    visits=Rows(layout("visit", node=INDEX)),
    tears=Rows(TEAR),
    remembered=INDEX,
    last_norm=REAL,
    residual_changes=TABLE,
    result_changes=TABLE,
)

# `sign` is +1 into the block; `outside` is +1 into the plant, and 0 for a stream inside it.
ENERGY_TERM = layout("term", slot=INDEX, sign=REAL, total=REAL)
FLUID = Layout("fluid", (("table", TABLE),), writable=False)
STREAM_TERM = layout("stream", slot=INDEX, sign=REAL, outside=REAL, fluid=FLUID, mass=REAL, heat=REAL, entropy=REAL)
STORE = layout("store", slot=INDEX, last=REAL)
ACCOUNT = layout(
    "account",
    terms=Rows(ENERGY_TERM),
    streams=Rows(STREAM_TERM),
    energy=STORE,
    mass=STORE,
    energy_error=REAL,
    mass_error=REAL,
)
TOTALS = layout("totals", entered=REAL, left=REAL, shifted=REAL, carried=REAL, streamed_in=REAL)

# Counts the steps in which a value is out of range while `gate` is positive.
WATCH = layout("watch", slot=INDEX, gate=INDEX, low=REAL, high=REAL, count=INDEX, first=REAL, worst=REAL)
TALLY = layout("tally", slot=INDEX, total=REAL, minimum=REAL, maximum=REAL, final=REAL)
DELAY = layout("delay", source=INDEX, target=INDEX, passing=REAL)

PLAN = layout(
    "plan",
    clock=CLOCK,  # first, so that the plan's slot is the clock's
    start=REAL,
    tolerance=REAL,
    max_iterations=INDEX,
    max_flips=INDEX,
    nodes=Rows(NODE),
    groups=Rows(GROUP),
    accounts=Rows(ACCOUNT),
    totals=TOTALS,
    flows=Rows(layout("flow", slot=INDEX, node=INDEX)),
    watches=Rows(WATCH),
    tallies=Rows(TALLY),
    delays=Rows(DELAY),
    columns=Rows(layout("column", index=INDEX, slot=INDEX)),
    log=TABLE,
    row=INDEX,
    rows=INDEX,
    iterations=INDEX,
    flipped=INDEX,
    failed_node=INDEX,
    restless_group=INDEX,
    restless_link=LINK,
    iterates=ARRAY,
)
PLAN_SLOT = 0

DONE, UNCONVERGED, FAILED = range(3)
