"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const [filter, list, theme] = ["filter", "list", "theme"].map(byId);
const items = all("li", list);
const classButtons = all("#classes button");
const isPressed = (button) => button.ariaPressed === "true";

// Every node and arrow names the channels that it belongs to.
const channelsOf = (part) => part.dataset.of.split(" ");
const parts = all("main [data-of]");
let chosen;

function choose(id) {
  chosen?.setAttribute("aria-selected", "false");
  chosen = items.find((item) => item.dataset.id === id);
  id = chosen?.dataset.id;
  for (const article of all("aside article")) article.hidden = article.id !== (id ? `about-${id}` : "overview");
  for (const part of parts) part.classList.toggle("chosen", channelsOf(part).includes(id));
  document.querySelector("aside").scrollTop = 0;
  if (location.hash.slice(1) !== (id ?? "")) location.replace(`#${id ?? ""}`);
  if (!chosen) return list.removeAttribute("aria-activedescendant");

  chosen.setAttribute("aria-selected", "true");
  list.setAttribute("aria-activedescendant", chosen.id);
  chosen.scrollIntoView({ block: "nearest" });
  const node = document.querySelector(".channel.chosen");
  for (const target of [node.closest("figure"), node]) target.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  const classes = classButtons.filter(isPressed).map((button) => button.value);
  for (const item of items) {
    const text = item.dataset.words.toLowerCase();
    const fitsClass = classes.length === 0 || classes.includes(item.dataset.class);
    item.hidden = !(fitsClass && words.every((word) => text.includes(word)));
  }

  const shown = new Set(items.filter((item) => !item.hidden).map((item) => item.dataset.id));
  for (const part of parts) part.classList.toggle("filtered", !channelsOf(part).some((id) => shown.has(id)));
  for (const figure of all("figure")) figure.hidden = !figure.querySelector(".channel:not(.filtered)");
  byId("nothing").hidden = shown.size > 0;
  byId("count").textContent = shown.size < items.length ? `${shown.size} of ${items.length} shown` : "";
  if (chosen?.hidden) choose();
}

function move(event, steps) {
  const shown = items.filter((item) => !item.hidden);
  if (!(event.key in steps) || shown.length === 0) return;
  event.preventDefault();
  const target = shown.indexOf(chosen) + steps[event.key];
  choose(shown[Math.max(0, Math.min(shown.length - 1, target))].dataset.id);
}

const arrows = { ArrowDown: 1, ArrowUp: -1 };
filter.addEventListener("input", applyFilter);
filter.addEventListener("keydown", (event) => move(event, { ...arrows, Enter: 0 }));
list.addEventListener("keydown", (event) => move(event, { ...arrows, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity }));
list.addEventListener("click", (event) => choose(event.target.closest("li")?.dataset.id));
addEventListener("hashchange", () => {
  const id = location.hash.slice(1);
  if (id !== (chosen?.dataset.id ?? "")) choose(id);
});

document.querySelector("main").addEventListener("click", (event) => {
  const part = event.target.closest("[data-of]");
  if (!part) return choose();

  // A thread may use several channels: each click takes the next.
  const ids = channelsOf(part);
  choose(ids[(ids.indexOf(chosen?.dataset.id) + 1) % ids.length]);
  list.focus({ preventScroll: true });
});

addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== filter) {
    event.preventDefault();
    filter.focus();
    filter.select();
  } else if (event.key === "Escape" && chosen) {
    event.preventDefault();
    choose();
  } else if (event.key === "Escape") {
    filter.value = "";
    for (const button of classButtons) button.ariaPressed = "false";
    applyFilter();
  } else if (event.target === document.body) {
    move(event, arrows);
  }
});

for (const button of classButtons) {
  button.addEventListener("click", () => {
    button.ariaPressed = String(!isPressed(button));
    applyFilter();
  });
}

theme.ariaPressed = String(matchMedia("(prefers-color-scheme: dark)").matches);
theme.addEventListener("click", () => {
  theme.ariaPressed = String(!isPressed(theme));
  document.documentElement.style.colorScheme = isPressed(theme) ? "dark" : "light";
});

applyFilter();
choose(location.hash.slice(1));
