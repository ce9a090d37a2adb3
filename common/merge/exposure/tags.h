/* What the frames' tags say of their exposures, and how far the pixels bear that out.  */
#pragma once

#include "merge/shot.h"

/* Fills TAGGED with log2 of each time at f/8 and ISO 100, or with EV steps, or NaN.  Returns
 * whether they are times.  */
gboolean lat_read_exposure_tags (const LatShot *shots, gint n_shots, gdouble *tagged);

/* STEPS, from each shot's darker neighbour, come as measured, or NaN.  They are set to the tags
 * where those agree, and the shots are told which did.  */
void lat_reconcile_steps (LatShot *shots, gint n_shots, const gdouble *tagged, gdouble *steps);
