/* The edits of each bracket, kept in the user's profile under the mark of its frames.  The format
 * is in docs/files.md.  */
#pragma once

#include "develop/recipe.h"

/* A new recipe.  NULL with no error if the bracket has no edits.  */
LatRecipe *lat_edits_load (const gchar *mark, GError **error);

/* A file that is there and cannot be read, as a newer Latitude's, is not replaced.  */
gboolean lat_edits_save (const gchar *mark, const LatRecipe *recipe, GError **error);
