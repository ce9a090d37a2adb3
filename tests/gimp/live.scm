; What only GIMP 3 can do.

(define (shown layer)
  (car (gimp-layer-new-from-visible (image-of layer) (image-of layer) "shown")))
(define (count-filters layer) (vector-length (car (gimp-drawable-get-filters layer))))

(for-each
 (lambda (name run)
   (let* ((layer (merge-files '("1.jpg" "2.jpg" "3.jpg") "crop=no"))
          (wanted (run (merge-files '("1.jpg" "2.jpg" "3.jpg") "crop=no") "")))
     (run layer " live=yes")
     (claim (string-append name " stays on its layer as a filter that gives the procedure's picture")
            (and (= 1 (count-layers (image-of layer)) (count-filters layer)) (same-picture? (shown layer) wanted 0.002)))
     (gimp-file-save RUN-NONINTERACTIVE (image-of layer) "live.xcf")
     (let ((reopened (open-layer "live.xcf")))
       (claim (string-append name " is still live after an XCF file")
              (and (= 1 (count-filters reopened)) (same-picture? (shown reopened) wanted 0.002))))))
 '("Tone Map" "Remove Lens Flare" "Highlight Desaturation")
 (list (lambda (layer more) (tone-map layer "durand" (string-append "contrast=10 exposure=0.5" more)))
       (lambda (layer more) (remove-flare layer (string-append "limit=0.3" more)))
       (lambda (layer more) (desaturate layer (string-append "threshold=0.1 amount=0.7" more)))))

(define (wide-merge) (merge-files '("wide/1.png" "wide/2.png" "wide/3.png") "crop=no"))
(claim "a live filter honours the image's colour space"
       (same-picture? (shown (tone-map (wide-merge) "auto" "vibrance=0.5 live=yes"))
                      (tone-map (wide-merge) "auto" "vibrance=0.5") 0.005))

(define several (open-as-layers '("1.jpg" "2.jpg" "3.jpg")))
(plug-in-hdr-tone-map #:image several #:drawables (list->vector (cdr (layers several))) #:run-mode RUN-NONINTERACTIVE)
(claim "each selected layer gets its result, and named arguments have defaults" (= (count-layers several) 5))

(define chosen (open-as-layers '("1.jpg" "2.jpg" "3.jpg")))
(define of-two (car (plug-in-hdr-merge RUN-NONINTERACTIVE chosen (list->vector (cdr (layers chosen))) "")))
(claim "a merge of selected layers leaves the others out" (not (contains? (parasite-text of-two "latitude-report") "3.jpg")))

(define grouped (image-of (tone-map (merge-files '("1.jpg" "2.jpg" "3.jpg") "crop=no") "auto" "")))
(define group (car (gimp-group-layer-new grouped "group")))
(gimp-image-insert-layer grouped group 0 0)
(gimp-image-reorder-item grouped (cadr (layers grouped)) group 0)
(gimp-drawable-append-new-filter group "gegl:invert-gamma" "" LAYER-MODE-REPLACE 1.0)
(define inverted (shown group))
(gimp-image-insert-layer grouped inverted 0 1)
(claim "a group's live filters are part of what a tool reads"
       (same-picture? (desaturate group "amount=0") inverted 0.01))
