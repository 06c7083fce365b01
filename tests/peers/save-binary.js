// Saves a workbook again as .xlsb with SheetJS, since LibreOffice only reads that format.
import XLSX from "xlsx";

const [from, to] = process.argv.slice(2);
XLSX.writeFile(XLSX.readFile(from, { cellNF: true, cellStyles: true }), to, { bookType: "xlsb", bookSST: true });
