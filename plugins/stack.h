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

/* Reads INPUT's layer into its picture, and with WITH_SELECTION also the selection over it.  */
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

/* Makes a layer from INPUT through FILTER, and returns it or LAT_NONE.  It will go above its
 * source.  If OLD is not LAT_NONE, it goes above OLD instead, takes OLD's mask and opacity, and OLD
 * is hidden.  */
LatItem lat_stack_add (LatStack *stack, const LatInput *input, const LatSettings *settings,
                       const LatFilter *filter, LatItem old, const LatProgress *progress,
                       GError **error);

/* Rebuilds on LAYER every layer that the tools built on OLD, if it or a layer built on it is
 * visible.  OLD may be in another image.  */
gboolean lat_stack_rebuild (LatStack *stack, LatItem old, LatItem layer,
                            const LatProgress *progress, GError **error);

/* Puts the layers into the image, as one undo step.  */
void lat_stack_insert (LatStack *stack);

/* Returns a new string that warns that paint on OLD is not carried over, or NULL if OLD is
 * LAT_NONE.  */
gchar *lat_paint_warning (LatItem old);
