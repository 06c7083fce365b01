// Saves a workbook again as .xlsb with SheetJS, since LibreOffice only reads that format.
import XLSX from "xlsx";

const [from, to, hiddenRow] = process.argv.slice(2);
const workbook = XLSX.readFile(from, { cellNF: true });

// SheetJS does not see the mark by which LibreOffice hides a row.
const rows = [];
rows[hiddenRow - 1] = { hidden: true };
workbook.Sheets[workbook.SheetNames[0]]["!rows"] = rows;
XLSX.writeFile(workbook, to, { bookType: "xlsb", bookSST: true });
