/* The edits of each bracket, kept in the user's profile under the mark of its frames.  The format
 * is in docs/files.md.  */
#pragma once

#include "develop/recipe.h"

/* Returns the stored edits as a new recipe.  Returns NULL, with no error, if the bracket has
 * none.  */
LatRecipe *lat_edits_load (const gchar *mark, GError **error);

/* Stores RECIPE.  It refuses to replace a file that it cannot read, such as one from a newer
 * Latitude.  */
gboolean lat_edits_save (const gchar *mark, const LatRecipe *recipe, GError **error);
