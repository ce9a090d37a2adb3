/* The pointer and the keys in the preview.  */
#pragma once

#include "preview/state.h"

/* Connects the preview's widget to the handlers.  */
void lat_preview_listen (LatPreview *preview);
