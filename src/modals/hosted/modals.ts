import type { ComponentType } from 'react';
import type { ModalId } from '../../contracts/modal.ts';
import ChecklistCeremony from '../checklist-ceremony.tsx';
import ConfidenceMeter from '../confidence-meter.tsx';
import MissionControl from '../mission-control.tsx';
import PriorityPoker from '../priority-poker.tsx';
import RankingArena from '../ranking-arena.tsx';
import ReportCard from '../report-card.tsx';
import SideBySide from '../side-by-side.tsx';
import SpeedRound from '../speed-round.tsx';
import Spotlight from '../spotlight.tsx';
import StartStopContinue from '../start-stop-continue.tsx';
import SwipeDeck from '../swipe-deck.tsx';
import Thermometer from '../thermometer.tsx';
import TrafficLight from '../traffic-light.tsx';
import VoiceOfCustomer from '../voice-of-customer.tsx';

export const MODALS: Record<ModalId, ComponentType> = {
  'traffic-light': TrafficLight,
  'swipe-deck': SwipeDeck,
  'speed-round': SpeedRound,
  'report-card': ReportCard,
  'side-by-side': SideBySide,
  thermometer: Thermometer,
  'voice-of-customer': VoiceOfCustomer,
  'confidence-meter': ConfidenceMeter,
  spotlight: Spotlight,
  'priority-poker': PriorityPoker,
  'ranking-arena': RankingArena,
  'mission-control': MissionControl,
  'start-stop-continue': StartStopContinue,
  'checklist-ceremony': ChecklistCeremony,
};
