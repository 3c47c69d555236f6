"""Web pages and XML as Excel and ERP systems save them."""

import base64
import quopri

EXCEL_PAGE = r"""<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head>
<style><!-- @page {mso-header-data:"&L\8F66\53F7 A1&C&\0022Arial\,Bold\0022&12第 &P 页";}
td {mso-number-format:General;} .xl24 {font-family:"宋体"; mso-number-format:000000;}
.xl25 {mso-number-format:"m\0022月\0022d\0022日\0022\;\@";} --></style>
<!--[if gte mso 9]><xml><x:ExcelWorkbook><x:ExcelWorksheets><x:ExcelWorksheet><x:Name>码单</x:Name>
</x:ExcelWorksheet></x:ExcelWorksheets></x:ExcelWorkbook></xml><![endif]--></head>
<body><table x:str><col width=72 span=2><col width=0 style='display:none'>
<tr><td>捆号</td><td>生产日期</td><td>净重</td><td>生产企业</td></tr>
<tr><td class=xl24 x:num="101">000101</td><td class=xl25 x:num="46298">10月3日</td>
<td x:num="2.4984">2.50<![if !supportAnnotations]><a href="#_msocom_1">[1]</a><![endif]></td>
<td rowspan=2>云岭<span style='display:none'>铜业</span></td></tr>
<tr height=0 style='display:none'><td x:str="'007 ">007</td><td x:err="#N/A">#N/A</td>
<td x:num x:fmla="=C2"></td></tr>
<tr><td><!--[if gte vml 1]><v:shape><v:textbox><div>已<b>质押</b></div></v:textbox></v:shape><![endif]-->
<span><table><tr><td><img></td></tr></table></span><table><tr><td>K3</td></tr></table></td>
<td></td><td x:num>2.5</td></tr></table>
<div style='mso-element:comment-list'><div id="_com_1"><div><a href="#_msoanchor_1">[1]</a>
<font>复磅<br>2.49</font></div></div></div></body></html>"""


def frameset(*names):
    sheets = "".join(
        f'<x:ExcelWorksheet><x:Name>{name}</x:Name><x:WorksheetSource HRef="a.files/sheet{number}.htm"/>'
        "</x:ExcelWorksheet>"
        for number, name in enumerate(names)
    )
    return (
        f"<html><head><!--[if gte mso 9]><xml><x:ExcelWorksheets>{sheets}</x:ExcelWorksheets>"
        "</xml><![endif]-->"
        '<script>document.write("<table><tr><td>tabs</td></tr></table>")</script></head>'
        '<frameset><frame src="a.files/sheet0.htm"><noframes><p>No frames</p></noframes></frameset></html>'
    )


def mhtml(parts, transfer="quoted-printable", encoding="utf-8"):
    encode = {"quoted-printable": quopri.encodestring, "base64": base64.encodebytes, "8bit": bytes}[transfer]
    content = b'MIME-Version: 1.0\nContent-Type: multipart/related;\n\tboundary="part"\n\n'
    for name, text in parts.items():
        content += (
            f"--part\nContent-Location: file:///C:/码单/{name}\nContent-Transfer-Encoding: {transfer}\n"
            f'Content-Type: text/{"css" if name.endswith(".css") else "html"}; charset="us-ascii"\n\n'
        ).encode(encoding)
        content += encode(text.encode(encoding)) + b"\n"
    return (content + b"--part--\n").replace(b"\n", b"\r\n")


WEB_ARCHIVE = {
    "a.htm": frameset("一车", "旧表", "二车"),
    "a.files/stylesheet.css": ".xl24 {mso-number-format:0000;}",
    "a.files/tabstrip.htm": "<html><table><tr><td>一车</td><td>二车</td></tr></table></html>",
    "a.files/sheet2.htm": "<html><table><tr><td>捆号</td></tr><tr><td>K2</td></tr></table></html>",
    "a.files/sheet1.htm": "<html><!--<x:Visible>SheetHidden</x:Visible>--><table><td>旧</table></html>",
    "a.files/sheet0.htm": "<html><table><tr><td>捆号</td></tr><tr><td class=xl24>1</td></tr></table></html>",
}


def xml_2003(sheets, declared="UTF-8"):
    namespace = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="{declared}"?>\n<?mso-application progid="Excel.Sheet"?>\n'
        f'<Workbook xmlns="{namespace}" xmlns:ss="{namespace}" '
        f'xmlns:x="urn:schemas-microsoft-com:office:excel">{sheets}</Workbook>'
    )


XML_SHEETS = """<Styles><Style ss:ID="code"><NumberFormat ss:Format="000000"/></Style>
<Style ss:ID="bold" ss:Parent="code"/>
<Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style></Styles>
<Worksheet ss:Name="旧表"><Table>
<Row><Cell ss:Index="99999"><Data ss:Type="String">旧</Data></Cell></Row></Table>
<x:WorksheetOptions><x:Visible>SheetHidden</x:Visible></x:WorksheetOptions></Worksheet>
<Worksheet ss:Name="码单"><Table><Column ss:StyleID="bold"/><Column ss:Index="3" ss:Span="1" ss:Hidden="1"/>
<Row><Cell ss:MergeAcross="2"><ss:Data ss:Type="String">云岭<B>码单</B></ss:Data></Cell>
<Cell><Data ss:Type="Boolean">1</Data></Cell></Row><Row ss:Span="1"/>
<Row><Cell><Data ss:Type="Number">101</Data><Comment><ss:Data><Font>已质押</Font></ss:Data></Comment></Cell>
<Cell ss:MergeDown="1"><Data ss:Type="DateTime">2026-10-03T00:00:00.000</Data></Cell>
<Cell ss:Formula="=1+1"/><Cell ss:Formula="=T(1)"><Data ss:Type="String"></Data></Cell></Row>
<Row ss:Hidden="1"><Cell ss:Index="3"><Data ss:Type="Number">2.498</Data></Cell>
<Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell></Row>
<Row ss:Index="9"><Cell><Data ss:Type="Number">1234567890123456789</Data></Cell>
<Cell ss:StyleID="day"><Data ss:Type="Number">46298</Data></Cell></Row></Table>
<x:WorksheetOptions><x:PageSetup>
<x:Footer x:Data="&amp;L车号 A1&amp;R&amp;P"/></x:PageSetup></x:WorksheetOptions>
</Worksheet>"""

MARKUP_FILES = {
    "html": EXCEL_PAGE.encode(),
    "gbk": EXCEL_PAGE.encode("gbk"),
    "mhtml": mhtml(WEB_ARCHIVE),
    "base64": mhtml(WEB_ARCHIVE, "base64"),
    "xml": xml_2003(XML_SHEETS).encode(),
}
