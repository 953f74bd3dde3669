"""How much input the readers accept. Each limit is far above any real trial."""

MEGABYTE = 1_000_000

TEXT_BYTES = 5 * MEGABYTE  # a TOML or CSV file; a fine table of offsets is 0.1 MB
WORKBOOK_BYTES = 100 * MEGABYTE  # twenty columns formatted to the last row take 54
MESH_BYTES = 200 * MEGABYTE  # a text STL takes five times the room of a binary one
TRIANGLES = 1_000_000  # of a mesh, which is then worked within 2.5 GB; 20,000 are plenty for a hull

ROWS = 50_000  # filled rows in one table, or values in one list
SEARCHED_ROWS = 60  # filled rows from the top of a sheet, among which its header is sought
COLUMNS = 1_000  # filled columns in one table
CELLS = 1_000_000  # filled cells in one file
STEPS = 1_000  # a trial has about ten
WEIGHTS = 1_000  # a trial has four to eight
STATIONS = 2_000  # rows in one table of the survey, or stations or waterlines of the offsets
SPACES = 200  # with bulkheads and houses; a river ship has about twenty
DAMAGE_CASES = 400
INSTRUMENTS = 50  # a trial has two or three
NESTING = 20  # brackets within brackets in TOML; the format needs four
TEXT_LENGTH = 2_000  # characters in one name or remark
FAULTS = 200  # listed for one file; the rest are counted

# No quantity of a ship lies outside these, and within them the calculations cannot overflow.
LARGEST = 1e9
SMALLEST = 1e-9  # anything nearer to zero is the residue of a spreadsheet's arithmetic, and is zero
