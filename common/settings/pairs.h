/* The syntax of an options string: key=value pairs.  */
#pragma once

#include "base/base.h"

typedef struct
{
  gchar *key;   /* in lower case */
  gchar *value; /* NULL when the key stood alone or nothing followed its "=" */
  gchar *stray; /* bare words after the value, which probably wanted quotes; or NULL */
  gboolean open_quote;
} LatPair;

/* Returns a new array of LatPair.  It fails only if TEXT is too long.  A malformed pair is reported
 * later, by the code that knows which values are allowed.  */
GPtrArray *lat_pairs_parse (const gchar *text, GError **error);

/* Appends " KEY=VALUE", quoted where need be.  */
void lat_pairs_append (GString *text, const gchar *key, const gchar *value);
