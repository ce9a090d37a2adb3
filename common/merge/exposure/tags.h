/* Reads the frames' exposure tags, and checks them against the pixels.  */
#pragma once

#include "merge/shot.h"

/* Fills TAGGED with log2 of each time at f/8 and ISO 100, or with EV steps, or NaN.  Returns
 * whether they are times.  */
gboolean lat_read_exposure_tags (const LatShot *shots, gint n_shots, gdouble *tagged);

/* On entry, STEPS[j] is the measured step from shot j - 1 to shot j, or NaN.  Each is replaced by
 * the tagged step if the two agree, and each shot's origin records which was used.  */
void lat_reconcile_steps (LatShot *shots, gint n_shots, const gdouble *tagged, gdouble *steps);
