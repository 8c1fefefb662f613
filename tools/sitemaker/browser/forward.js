// Lead from an address as `nctdist serve` has it, such as power?d=0.5, to the site's own, #/power?d=0.5.

location.replace(document.querySelector("a").href + location.search);
