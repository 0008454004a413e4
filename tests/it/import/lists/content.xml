<o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0">
<o:body><o:spreadsheet><t:table t:name="Box">
<t:table-header-rows><t:table-row><t:table-cell><x:p>Part</x:p></t:table-cell><t:table-cell><x:p>Material</x:p></t:table-cell><t:table-cell><x:p>Length</x:p></t:table-cell><t:table-cell><x:p>Width</x:p></t:table-cell><t:table-cell t:number-columns-repeated="16380"/></t:table-row></t:table-header-rows>
<t:table-row><t:table-cell><o:annotation><x:p>Check</x:p></o:annotation><x:p>Long<x:s/><x:span>side</x:span></x:p></t:table-cell><t:table-cell t:number-rows-spanned="2"><x:p>MDF 12</x:p></t:table-cell><t:table-cell o:value-type="float" o:value="412.125"><x:p>412,1 mm</x:p></t:table-cell><t:table-cell><x:p>30 cm</x:p></t:table-cell></t:table-row>
<t:table-row><t:table-cell><x:p>End</x:p></t:table-cell><t:covered-table-cell/><t:table-cell o:value-type="float" o:value="300" t:number-columns-repeated="2"><x:p>300 mm</x:p></t:table-cell></t:table-row>
<t:table-row t:number-rows-repeated="1048573"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
</t:table></o:spreadsheet></o:body></o:document-content>
