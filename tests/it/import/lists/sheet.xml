<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>
<row r="1"><c r="A1" t="inlineStr"><is><t>Toy box; small</t></is></c></row>
<row r="3"><c r="A3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="s"><v>3</v></c><c r="F3" t="s"><v>4</v></c></row>
<row r="4"><c r="A4" t="s"><v>5</v></c><c r="B4" t="str"><f>X1</f><v>MDF 12</v></c><c r="C4" s="1"><v>412.125</v></c><c r="D4" s="1"><f>0.1*3000</f><v>300.00000000000006</v></c><c r="F4"><v>2</v></c></row>
<row r="5" hidden="1"><c r="A5" t="inlineStr"><is><t>Lid</t></is></c><c r="C5" s="1"><v>4.5E2</v></c><c r="D5" s="1"><v>300</v></c><c r="F5"><v>1</v></c></row>
</sheetData><mergeCells><mergeCell ref="B4:B5"/></mergeCells></worksheet>
