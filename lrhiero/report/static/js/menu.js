// The menu marks the section that is being read.

function markCurrentSection() {
  const links = [...document.querySelectorAll("nav a")];
  const top = (link) => byId(link.hash.slice(1)).getBoundingClientRect().top;
  const current = links.findLast((link) => top(link) < 120) ?? links[0];
  if (current.hasAttribute("aria-current")) return;
  for (const link of links) link.removeAttribute("aria-current");
  current.setAttribute("aria-current", "true");
  const list = current.closest("ol");
  list.scrollLeft = current.offsetLeft - list.clientWidth / 2;
}

addEventListener("scroll", markCurrentSection, { passive: true });
markCurrentSection();
