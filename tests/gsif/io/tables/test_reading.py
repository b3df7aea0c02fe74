import datetime

import numpy as np
import openpyxl
import pytest

from gsif.io.tables.heading import split_heading
from gsif.io.tables.numerals import read_numeral
from gsif.io.tables.reading import find_sheet, read_sheet
from gsif.io.tables.table import Table
from specimens.base.errors import InputError

HEAD = "id,depth [mm],load [N],remarks\n"
BODY = "A1,1.78,1597.5,clean\nA2,3.56,495,\n"
CLEAN = HEAD + BODY
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [["id", "depth [mm]", "load [N]"], ["A1", 1.78, 1597.5], ["A2", 3.56, 495]]
EXPECTED = {("depth", "mm"): [1.78, 3.56], ("load", "N"): [1597.5, 495]}


def knows(heading):
    return heading.name in ("depth", "load")


def columns(sheet):
    known = [(index, each) for index, each in enumerate(sheet.headings) if knows(each)]
    return {(each.name, each.unit): list(sheet.numbers(index)) for index, each in known}


def from_text(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    return read_sheet(tmp_path / "t.csv", knows)


def workbook(tmp_path, edit=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(sheet)
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": SEMICOLONS,
    "quoted decimal commas": HEAD + 'A1,"1,78","1597,5",\nA2,"3,56",495,\n',
    "thousands points": SEMICOLONS.replace("1597", "1.597"),
    "thousands spaces": SEMICOLONS.replace("1597", "1\u00a0597"),
    "thousands commas": CLEAN.replace("1597.5", '"1,597.5"'),
    "exponents": CLEAN.replace("1597.5", "1.5975E+03"),
    "full-width digits": CLEAN.replace("495", "４９５"),
    "units beside numbers": CLEAN.replace("1.78", "1.78 mm"),
    "separator line": "sep=;\n" + SEMICOLONS,
    "title": "Load against depth, March\n\n" + CLEAN,
    "title of headings": "Load and depth and load again\nload,depth,load\n" + CLEAN,
    "export details": "Operator,AB\nload,10 kN cell\nrate,0.5,2\n" + CLEAN,
    "group names": ",geometry,result,\n" + CLEAN,
    "row of units": "id,depth,load,remarks\n,mm,[N],\n" + BODY,
    "capitals and spaces": "ID , DEPTH (mm) , Load / N , Remarks\n" + BODY.replace(",", ", "),
    "empty rows": HEAD + "\n" + BODY.replace("\n", "\n  \n,,,\n"),
    "empty last column": HEAD + BODY.replace("\n", ",\n"),
    "short rows": CLEAN.replace("495,", "495"),
    "totals": CLEAN + "Total,5.34,2092.5,\n",
    "means of groups": CLEAN + "Mean 60°,2.67,1046,\n",
    "an operator called Max": CLEAN.replace("A1", "Max").replace("A2", "Max"),
    "notes": HEAD + "first batch\n" + BODY + "# checked, twice\n",
    "repeated header": HEAD + BODY.replace("A2", HEAD + "A2"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "comma in a remark": CLEAN.replace("clean", "clean, then chipped"),
    "line break in a remark": CLEAN.replace("clean", '"clean,\nthen chipped"'),
    "control codes in a remark": CLEAN.replace("clean", "\x1b[31mclean\x1b[0m\x00"),
    "numbered with a hash": CLEAN.replace("A", "#"),
    "spaces under a comment": "# export\n# depth [mm]  load(N)\n 1.78  1597.5\n 3.56  4.95D2\n",
    "semicolons under a comment": "#  depth [mm] ; load [N]\n 1.780; 1597.500\n 3.560; 495.000\n",
}


@pytest.mark.parametrize("name", SAME)
def test_each_way_to_save_gives_the_same_numbers(tmp_path, name):
    assert columns(from_text(tmp_path, SAME[name])) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_files(tmp_path, encoding):
    text = SEMICOLONS.replace("clean", "spröde, 20 °C").replace("\n", "\r\n")
    sheet = from_text(tmp_path, text, encoding)
    assert (columns(sheet), sheet.rows[0][3]) == (EXPECTED, "spröde, 20 °C")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("depth;load\n2;1.597\n", r"row 2, column 'load': '1.597' may mean 1.597 or 1597"),
        ('depth,load\n2,"1,597"\n', "row 2.*may mean"),
        ("depth;load\n2;1,5\n2;1.5\n2;1.597\n", "row 4.*may mean"),
        (CLEAN.replace("1.78", "1,78"), "row 2: 5 cells stand under 4"),
        (CLEAN.replace("3.56", "3,56"), "row 3: 5 cells stand under 4"),
        (CLEAN.replace("clean", '"clean'), "row 2: a quotation mark"),
        (CLEAN.replace("3.56", "about 3.56"), "row 3.*not a plain number"),
        (CLEAN.replace("3.56", "3.56 in"), "row 3.*not a plain number"),
        ("depth load\n1 2\n3\n", "row 3: 1 values"),
        (CLEAN + CLEAN.replace("[N]", "[kN]"), "row 4: a second table"),
        (CLEAN + "id,load [N],depth [mm]\nA3,495,1\n", "row 4: a second table"),
        (HEAD, "no rows below the header"),
        ("Dear all,\nsee you soon\n", "no table"),
    ],
)
def test_what_is_ambiguous_or_broken_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        columns(from_text(tmp_path, text))


def test_other_numbers_settle_an_ambiguous_one_and_it_is_said(tmp_path):
    sheet = from_text(tmp_path, "depth;load\n1,78;1.597\n1,125;495\n")
    assert columns(sheet) == {("depth", ""): [1.78, 1.125], ("load", ""): [1597, 495]}
    assert "is read as 1597" in sheet.warnings[0].message


def test_missing_numbers_are_nan_and_zero_is_not(tmp_path):
    sheet = from_text(tmp_path, "depth,load\n0,n/a\n,2\n")
    np.testing.assert_equal([sheet.numbers(0), sheet.numbers(1)], [[0, np.nan], [np.nan, 2]])


def test_a_table_of_unknown_or_no_headings_starts_at_its_numbers(tmp_path):
    assert [h.name for h in from_text(tmp_path, "Run 3\nx y\n1 2\n3 4\n").headings] == ["x", "y"]
    assert list(from_text(tmp_path, "1,5;2\n3;4\n").numbers(0)) == [1.5, 3]


def test_a_workbook_s_table_is_found_among_notes_and_margins(tmp_path):
    shifted = [["Bend tests", datetime.date(2024, 3, 1)], [], *([None, *row] for row in ROWS)]
    shifted[-1][2] = "3,56"
    path = workbook(tmp_path, notes=[["depth"], ["was measured twice"]], data=shifted)
    assert columns(read_sheet(path, knows)) == EXPECTED


def test_two_worksheets_of_tests_need_a_choice(tmp_path):
    path = workbook(tmp_path, March=ROWS[:2], April=ROWS)
    with pytest.raises(InputError, match="'March', 'April'"):
        read_sheet(path, knows)
    assert columns(read_sheet(path, knows, "april")) == EXPECTED


def test_merged_cells_and_units_in_number_formats(tmp_path):
    def edit(sheet):
        sheet.merge_cells("B2:B3")
        sheet["C3"].number_format = '0.0 "kN"'

    sheet = read_sheet(workbook(tmp_path, edit, data=ROWS), knows)
    assert (list(sheet.numbers(1)), sheet.quantity(1, 2)) == ([1.78, 1.78], (495, "kN"))


@pytest.mark.parametrize("data", [b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0 old"])
def test_other_workbooks_are_refused_with_a_remedy(tmp_path, data):
    (tmp_path / "t.xlsx").write_bytes(data)
    with pytest.raises(InputError, match="Save it as"):
        read_sheet(tmp_path / "t.xlsx", knows)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_what_is_written_is_read_back(tmp_path, suffix):
    Table.from_rows([{"note": "=A1", "depth": -0.1}]).write(tmp_path / f"t{suffix}")
    sheet = read_sheet(tmp_path / f"t{suffix}", knows)
    assert (sheet.rows[0][0], sheet.quantity(0, 1)) == ("=A1", (-0.1, ""))


@pytest.mark.parametrize("text", ["K (MPa m^(1/2))", "k [MPa m^(1/2)]", "K in MPa m^(1/2)"])
def test_a_unit_may_hold_brackets(text):
    assert (split_heading(text).name, split_heading(text).unit) == ("k", "MPa m^(1/2)")


@pytest.mark.parametrize("text", ["31.01.2024", "1,2,3", "3-4", "1/2", "2024-03-01", "1 2", "."])
def test_dates_lists_and_ranges_are_not_numbers(text):
    assert read_numeral(text) is None


def test_a_file_with_nothing_to_search_has_no_table():
    """As in a workbook of charts alone, or a stretch of a long file that lost its delimiters."""
    with pytest.raises(InputError, match="no table was found"):
        find_sheet([], "tests.xlsx", lambda heading: True)
