/* New layers, which are made outside their image and then go in together, as one undo step.  */
#pragma once

#include "drawables.h"

/* A layer as a tool reads it.  */
typedef struct
{
  LatItem layer;
  LatPicture *picture;
  LatPlane *selection;      /* or NULL */
  const LatFilter *pending; /* Tone Map's, if the layer is PICTURE through that; or NULL */
} LatInput;

/* Reads INPUT's layer, and WITH_SELECTION what is selected over it.  */
gboolean lat_input_read (LatInput *input, gboolean with_selection, const LatProgress *progress,
                         GError **error);
void lat_input_clear (LatInput *input);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LatInput, lat_input_clear)

typedef struct LatStack LatStack;

LatStack *lat_stack_new (LatImage image);

/* Deletes the layers unless they were inserted.  */
void lat_stack_free (LatStack *stack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatStack, lat_stack_free)

/* A new text: the translated name for the layer that SETTINGS make.  */
gchar *lat_layer_name (const LatSettings *settings);

/* Makes the layer that FILTER gives of INPUT, and returns it or LAT_NONE.  It goes above its
 * source; or above OLD, unless that is LAT_NONE, whose mask and opacity it takes and which is then
 * hidden.  */
LatItem lat_stack_add (LatStack *stack, const LatInput *input, const LatSettings *settings,
                       const LatFilter *filter, LatItem old, const LatProgress *progress,
                       GError **error);

/* Makes again, from LAYER, all that is on show of what the tools built on OLD, which may be in
 * another image.  */
gboolean lat_stack_rebuild (LatStack *stack, LatItem old, LatItem layer,
                            const LatProgress *progress, GError **error);

/* Puts the layers into the image, as one undo step.  */
void lat_stack_insert (LatStack *stack);

/* A new text that warns of what making OLD again does to paint on it; NULL if OLD is LAT_NONE.  */
gchar *lat_paint_warning (LatItem old);
