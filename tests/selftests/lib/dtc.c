// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's copy of dtc as a function. In User-Mode Linux, starting the program
 * costs more than all the rest of a short test. Its files are included, and not
 * linked, where they have static state that a second run must reset.
 */

#define main dtc_main
#include <dtc.c>
#undef main
#include <checks.c>
#include <srcpos.c>

int yylex_destroy(void);

char *dtc_compile(const char *source, const char *directory, size_t *size)
{
	FILE *input = stdin, *output;
	struct dt_info *tree;
	char *blob;

	for (size_t i = 0; i < ARRAY_SIZE(check_table); i++) {
		check_table[i]->status = UNCHECKED;
		check_table[i]->warn = false;
	}
	srcfile_depth = 0;
	if (!search_path_head)
		srcfile_add_search_path(directory);

	stdin = fmemopen((void *)source, strlen(source), "r");
	tree = dt_from_source("-");
	yylex_destroy();
	stdin = input;

	/* As "dtc -q -@" does for a plugin */
	quiet = 1;
	generate_symbols = 1;
	generate_fixups = 1;
	tree->outname = "the overlay";
	fill_fullpaths(tree->dt, "");
	process_checks(false, tree);
	generate_label_tree(tree, "__symbols__", true);
	generate_fixups_tree(tree, "__fixups__");
	generate_local_fixups_tree(tree, "__local_fixups__");

	output = open_memstream(&blob, size);
	dt_to_blob(output, tree, DEFAULT_FDT_VERSION);
	fclose(output);
	return blob;
}
