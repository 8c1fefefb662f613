"""From whatever the caller holds to doubles and back: conversion, labels and masks, chunks and threads."""
