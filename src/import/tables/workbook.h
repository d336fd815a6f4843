/* Workbooks: Office Open XML (.xlsx) and OpenDocument (.ods). Both are ZIP archives of XML parts,
 * which libzip unpacks and libxml2 streams, so that memory grows with the cells alone. */
#ifndef TTG_IMPORT_WORKBOOK_H
#define TTG_IMPORT_WORKBOOK_H

#include "import/tables/table.h"

void ttg_read_workbook(ttg_builder *builder, const ttg_input_file *source, ttg_tables *tables);
/* OpenDocument as one XML file (.fods). */
void ttg_read_flat_ods(ttg_builder *builder, const char *text, size_t length, ttg_tables *tables);

#endif
